"""Writing simulated data in the vendors' layouts, so that the real importers read them."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from openpyxl import Workbook
from scipy.signal import lfilter

from macrofin.files import PathLike, atomic

Rows = Iterable[Sequence[Any]]


def write_workbook(path: PathLike, sheets: Mapping[str, Rows]) -> None:
    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.create_sheet("SIMULATED").append(["Every value in this workbook is simulated."])
    book.properties.created = dt.datetime(2000, 1, 1)
    with atomic(path) as temporary:
        book.save(temporary)


def frame_rows(frame: pd.DataFrame, first: str, missing: Any = None) -> list[list[Any]]:
    """A header that starts with `first`, then the index and values of each row."""
    values = frame.astype(object).where(frame.notna(), missing).to_numpy()
    return [[first, *frame.columns], *([key, *row] for key, row in zip(frame.index, values, strict=True))]


def autoregression(
    rng: np.random.Generator, count: int, persistence: float, mean: float = 0.0, sd: float = 1.0
) -> np.ndarray:
    """A stationary AR(1) with the given mean and standard deviation."""
    shocks = rng.standard_normal(count)
    shocks[1:] *= np.sqrt(1 - persistence**2)
    return mean + sd * lfilter([1], [1, -persistence], shocks)
