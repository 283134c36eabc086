"""Tenors, given as years or by name."""

import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import DataWarning, TenorError

MIN_MONTHS = 36
_ROUNDING = 0.25  # months; 0.08 years and 4 weeks are one month, and 6 weeks are not
_PER_YEAR = {"w": 52, "m": 12, "y": 1}
# The prefixes are those of the Federal Reserve's and FRED's series.
_NAME = re.compile(
    r"(?:sveny|threefy|d?gs)?(?P<count>\d*\.?\d+)[-_ ]*(?P<unit>w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)?"
)


def tenor_years(tenor: Any) -> float:
    """From a number of years, or a name such as 3M, 3 Mo, 10 Yr, SVENY10 or DGS10."""
    match = _NAME.fullmatch(str(tenor).strip().lower())
    if not match:
        raise TenorError(f"'{tenor}' does not name a tenor. Use years, such as 0.25 or 10, or names like 3M and 10Y.")
    unit = match["unit"] or "years"
    return float(match["count"]) / _PER_YEAR[unit[0]]


def is_whole_months(years: float) -> bool:
    return abs(12 * years - round(12 * years)) <= _ROUNDING


def as_months(tenors: Iterable[Any]) -> np.ndarray:
    tenors = list(tenors)
    years = [tenor_years(tenor) for tenor in tenors]
    months = np.round(12 * np.array(years)).astype(np.int64)
    if not all(map(is_whole_months, years)):
        raise TenorError(f"Tenors must be whole numbers of months, not {tenors}.")
    if len(set(months)) < len(months) or not ((months >= 1) & (months <= 600)).all():
        raise TenorError(f"Tenors must be distinct and lie between one month and 50 years, not {tenors}.")
    return months


def usable_tenors(yields: pd.DataFrame, years: Sequence[float]) -> pd.DataFrame:
    """Without the columns that the model cannot use, each with a warning. `years` are the columns' tenors."""
    counts = yields.count()
    keep = []
    for name, tenor, count in zip(yields.columns, years, counts, strict=True):
        too_few = count < MIN_MONTHS <= counts.max()
        if too_few:
            message = f"The tenor '{name}' is left out: it has {count} values, and {MIN_MONTHS} are needed."
            warnings.warn(f"{message} Extend it or drop it.", DataWarning, stacklevel=2)
        elif not is_whole_months(tenor):
            message = f"The tenor '{name}' is left out: the model prices whole months only."
            warnings.warn(f"{message} Drop it.", DataWarning, stacklevel=2)
        keep.append(is_whole_months(tenor) and not too_few)
    return yields.loc[:, keep]
