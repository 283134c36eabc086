"""The data behind a line of a MATLAB .fig file."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat

from macrofin.errors import InputError
from macrofin.readers.tabular.open_text import open_bytes

_WORKSPACE = "__function_workspace__"
_FILE_HEADER = 128
_WORKSPACE_HEADER = 8
_DATES_AFTER_NAME = 3  # cells
_VALUES_AFTER_NAME = 6


def _cells(content: bytes) -> np.ndarray:
    """MATLAB keeps its objects in a second MAT file inside the first, without a header of its own."""
    workspace = loadmat(io.BytesIO(content))[_WORKSPACE].tobytes()
    inner = io.BytesIO(content[:_FILE_HEADER] + workspace[_WORKSPACE_HEADER:])
    inner_workspace = loadmat(inner, variable_names=[_WORKSPACE])[_WORKSPACE]
    record = inner_workspace[0, 0]  # MATLAB stores a single value as a 1 × 1 array
    opaque_object = record["MCOS"][0]
    *_, cells = opaque_object
    return cells.ravel()


def _is_text(cell: np.ndarray, text: str) -> bool:
    return cell.dtype.kind == "U" and cell.tolist() == [text]


def read_dated_line(path: Path, name: str) -> pd.Series:
    """The line with this name in the legend, by date."""
    try:
        with open_bytes(path) as stream:
            cells = _cells(stream.read())
        position = next(position for position, cell in enumerate(cells) if _is_text(cell, name))
        milliseconds = cells[position + _DATES_AFTER_NAME].ravel()
        values = cells[position + _VALUES_AFTER_NAME].ravel()
        return pd.Series(values, pd.to_datetime(milliseconds, unit="ms").as_unit("us").rename("date"), dtype=float)
    except Exception as error:  # SciPy has many kinds for a damaged file
        raise InputError(f"{path}: not a MATLAB figure with a dated line named '{name}' ({error!r}).") from None
