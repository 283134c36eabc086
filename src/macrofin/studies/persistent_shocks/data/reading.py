"""Any one input, read as its import rule reads it."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from macrofin.readers.shock_files import read_shock_file
from macrofin.readers.source import Source


def read_input(name: str, sources: Sequence[Source], settings: Mapping[str, Any]) -> Any:
    return pd.concat(read_shock_file(name, source) for source in sources)
