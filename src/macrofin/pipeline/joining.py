"""Several FRED series as one table, for an input that takes one file."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from macrofin.readers.series import read_joined
from macrofin.readers.source import Source


def side_by_side(paths: Sequence[Path]) -> pd.DataFrame:
    return read_joined([Source(path) for path in paths]).reset_index()
