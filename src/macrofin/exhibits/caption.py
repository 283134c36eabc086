"""What an exhibit says about itself."""

from dataclasses import dataclass

from macrofin.provenance import SIMULATED

CURVE_PREFIX = "figure_curve_"  # with a claim's id in lower case, the name of its specification curve


@dataclass(frozen=True)
class Caption:
    name: str  # of its files
    label: str  # as in the paper, "Table A.3"; empty for an addition
    title: str
    origin: str
    data: str  # the inputs, in words

    @property
    def simulated(self) -> bool:
        return self.origin == SIMULATED

    @property
    def marked_title(self) -> str:
        return self.title + (" (SIMULATED DATA)" if self.simulated else "")

    @property
    def heading(self) -> str:
        return f"{self.label}. {self.marked_title}" if self.label else self.marked_title

    @property
    def data_note(self) -> str:
        return f"Data: {self.data}." if self.data else ""
