"""What the regression steps know about the run."""

from collections.abc import Mapping

from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.variables import Variables, release_labels, releases
from macrofin.studies.news.estimation.specifications import (
    Spec,
    all_specs,
    bars_input,
    spec_inputs,
    without_one_predictor,
)
from macrofin.studies.news.settings import NewsSettings, Sample


class Context:
    """`origins` has the kind of data of each input that the data set has.

    `span` has the dates of the regressions, if they are not the whole sample's.
    """

    @accepts_mappings
    def __init__(
        self,
        settings: NewsSettings,
        origins: Mapping[str, str],
        authors_volatility: bool,
        span: Sample | None = None,
    ) -> None:
        self.settings = settings
        self.origins = origins
        self.span = span or settings.sample
        self.variables = Variables(settings, authors_volatility, self.has)
        self.releases = releases(settings)
        self.release_labels = release_labels(settings)
        self.all_specs = [without_one_predictor(spec, self.variables, self.has) for spec in all_specs(settings)]
        self.specs = [spec for spec in self.all_specs if self.has(*self.inputs(spec))]

    def has(self, *names: str) -> bool:
        return all(name in self.origins for name in names)

    def inputs(self, spec: Spec) -> tuple[str, ...]:
        return spec_inputs(spec, self.variables, self.has)

    def is_hourly(self, market: str) -> bool:
        return bars_input(market, self.has) != market

    def find(self, exhibit: str, column: int) -> Spec | None:
        for spec in self.specs:
            if spec.exhibit == exhibit and spec.column == column:
                return spec
        return None

    def available(self, names: tuple[str, ...]) -> list[str]:
        """Those of the variables whose inputs the data set has."""
        return [name for name in names if self.has(*self.variables.inputs(name))]
