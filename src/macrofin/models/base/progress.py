"""Progress of a long fit."""

from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")
_QUIET_SECONDS = 2


def show_progress(items: Iterable[Item], what: str = "") -> Iterable[Item]:
    """A bar in a terminal or a notebook, once the loop has run for a moment. A log file gets nothing."""
    from tqdm.auto import tqdm

    return tqdm(items, what, delay=_QUIET_SECONDS, leave=False, disable=None)
