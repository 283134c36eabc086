"""Any one input, read as its import rule reads it."""

from collections.abc import Mapping, Sequence
from typing import Any

from macrofin.readers.prices import read_high_low_close
from macrofin.readers.series import read_one
from macrofin.readers.source import Source


def read_input(name: str, sources: Sequence[Source], settings: Mapping[str, Any]) -> Any:
    if name.endswith("_prices"):
        return read_high_low_close(sources[0], settings["sample"]["start"])
    return read_one(sources[0], "value")
