"""What kind of data stands behind a number."""

from collections.abc import Iterable

PAPER = "paper's source"
SUBSTITUTE = "public substitute"
OWN = "own data"
SIMULATED = "simulated"

_FROM_STRONGEST = (PAPER, SUBSTITUTE, OWN, SIMULATED)
SCORED = (PAPER, SUBSTITUTE)


def weakest(origins: Iterable[str]) -> str:
    """A result is as far from the paper as its farthest input."""
    return max(origins, key=_FROM_STRONGEST.index, default=PAPER)
