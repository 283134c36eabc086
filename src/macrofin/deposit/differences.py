"""How two versions of one table of results differ."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from macrofin.errors import InputError

# Ten times what the optimisers' tolerances leave open.
ROUNDING = 1e-4
_NEAR_ZERO = 0.01  # of a column's median size; a smaller number counts as this large
FALSE_ALARMS = 0.001  # at most, for each study


@dataclass(frozen=True)
class Difference:
    """`worst` describes the largest gap beyond rounding, and is empty if there is none."""

    cells: int = 0
    worst: str = ""
    same_shape: bool = True


def read_table(path: Path) -> pd.DataFrame:
    try:
        if path.suffix == ".parquet":
            return pd.read_parquet(path).reset_index()
        return pd.read_csv(path, dtype=str, keep_default_na=False, index_col=False)
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def _numbers(column: pd.Series) -> np.ndarray:
    """Missing where a cell holds text, a date or an infinity."""
    if column.dtype.kind == "M":
        return np.full(len(column), np.nan)
    values = pd.to_numeric(column, errors="coerce").to_numpy(float)
    return np.where(np.isfinite(values), values, np.nan)


def _gaps(first: pd.Series, second: pd.Series) -> np.ndarray:
    """Relative to the numbers' size; infinite for unequal text."""
    is_equal = ((first == second) | (first.isna() & second.isna())).to_numpy()
    one = _numbers(first)
    other = _numbers(second)
    sizes = np.maximum(np.abs(one), np.abs(other))
    usable = sizes > 0
    gaps = np.where(sizes == 0, 0.0, np.inf)
    if usable.any():
        floor = _NEAR_ZERO * np.median(sizes[usable])
        gaps[usable] = np.abs(one - other)[usable] / np.maximum(sizes[usable], floor)
    return np.where(is_equal, 0.0, gaps)


def compare_tables(first: pd.DataFrame, second: pd.DataFrame) -> Difference:
    """Cell by cell."""
    if list(first.columns) != list(second.columns):
        lone = ", ".join(map(str, first.columns.symmetric_difference(second.columns))) or "their order"
        return Difference(worst=f"the columns differ ({lone})", same_shape=False)
    if len(first) != len(second):
        return Difference(worst=f"{len(first):,} rows against {len(second):,}", same_shape=False)
    if first.empty:
        return Difference()
    gaps = np.column_stack([_gaps(first[name], second[name]) for name in first.columns])
    beyond = gaps > ROUNDING
    if not beyond.any():
        return Difference()
    # A number says more than the text that follows from it, such as a verdict.
    ranks = np.where(np.isinf(gaps), 2 * ROUNDING, gaps)
    row, column = np.unravel_index(np.argmax(ranks), ranks.shape)
    pair = f"'{first.iat[row, column]}' against '{second.iat[row, column]}'"
    count = int(beyond.sum())
    return Difference(
        count, f"{count:,} of {gaps.size:,} cells; most in row {row + 2}, {first.columns[column]}: {pair}"
    )


def beyond_monte_carlo_error(first: pd.DataFrame, second: pd.DataFrame) -> str:
    """For two monte_carlo.csv: the worst gap if one exceeds a Bonferroni bound, and else nothing."""
    if list(first["quantity"]) != list(second["quantity"]):
        return "the runs estimate different quantities"
    gaps = np.abs(_numbers(first["value"]) - _numbers(second["value"]))
    errors = np.hypot(_numbers(first["error"]), _numbers(second["error"]))
    differs = _gaps(first["value"], second["value"]) > ROUNDING
    with np.errstate(divide="ignore", invalid="ignore"):
        scores = np.where(differs, np.nan_to_num(gaps / errors, nan=np.inf, posinf=np.inf), 0.0)
    bound = -ndtri(FALSE_ALARMS / 2 / len(first))
    worst = int(np.argmax(scores))
    if scores[worst] <= bound:
        return ""
    return f"{first['quantity'][worst]} differs by {scores[worst]:.1f} Monte Carlo errors; chance explains {bound:.1f}"
