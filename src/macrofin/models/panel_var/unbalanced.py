"""Firms that enter and leave: averages over those present, and each firm's OLS on its own complete rows.

A firm is absent in a month where `x` is NaN.
"""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from macrofin.errors import CollinearityError, DataError, DataWarning, ShortSampleError
from macrofin.models.base.progress import show_progress
from macrofin.models.panel_var.estimation import Estimates
from macrofin.models.panel_var.structure import RETURN, VARIABLES, Structure, lag_stack
from macrofin.models.regression.least_squares import ols

_NAMED = 10  # firms in a message


def needs_balance(what: str) -> DataError:
    return DataError(
        f"{what} needs a balanced panel, and some returns or volatilities are missing. Keep the firms and periods "
        "without gaps. An unbalanced panel gives params, std_errors, tidy, feedback, leverage, long_run and "
        "serial_correlation."
    )


def _ratio(totals: np.ndarray, weights: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """NaN where nobody is counted."""
    return totals / np.where(counts > 0, weights, np.nan)[..., None]


def designs(structure: Structure, x: np.ndarray, d: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each firm, its regressors on its complete rows, and the numbers of those rows, counted from `start`."""
    present = ~np.isnan(x[:, :, RETURN])
    members = (structure.averaging > 0).astype(float)
    totals = structure.averages(np.nan_to_num(x))
    weights = present @ structure.averaging.T
    counts = present @ members.T
    shared = structure.shared_design(_ratio(totals, weights, counts), d)
    for firm, (sector, share) in enumerate(zip(structure.sector, structure.share, strict=True)):
        own = x[:, firm]
        here = present[:, firm]
        peers = _ratio(
            totals[:, sector] - share * np.nan_to_num(own), weights[:, sector] - share * here, counts[:, sector] - here
        )
        design = shared.copy()
        design[:, structure.own.ravel()] = lag_stack(own, range(1, structure.p + 1), structure.start)
        design[:, structure.sectors[:, sector].ravel()] = lag_stack(peers, range(structure.q + 1), structure.start)
        rows = np.flatnonzero(here[structure.start :] & ~np.isnan(design).any(axis=1))
        yield design[rows], rows


def _describe(left_out: pd.Series) -> str:
    named = "; ".join(f"'{firm}': {reason}" for firm, reason in left_out.head(_NAMED).items())
    return named + ("; ..." if len(left_out) > _NAMED else "")


def estimate_each(
    structure: Structure, x: np.ndarray, d: np.ndarray, firms: pd.Index, min_periods: int
) -> tuple[Estimates, pd.Series]:
    """The estimates of the firms that can be fitted, without a macro block; and why each other firm cannot."""
    params = []
    residuals = []
    reasons = {}
    each = zip(show_progress(range(len(firms)), "Firms"), designs(structure, x, d), strict=True)
    for firm, (design, rows) in each:
        if len(rows) < min_periods:
            reasons[firms[firm]] = f"{len(rows)} complete periods of the {min_periods} needed"
            continue
        try:
            fits = [ols(outcome, design, structure.names) for outcome in x[structure.start + rows, firm].T]
        except CollinearityError as error:
            reasons[firms[firm]] = str(error).removesuffix(".")
            continue
        errors = np.full((len(x) - structure.start, len(VARIABLES)), np.nan)
        errors[rows] = np.column_stack([fit.residuals for fit in fits])
        params.append([fit.params for fit in fits])
        residuals.append(errors)
    left_out = pd.Series(reasons, dtype=str, name="reason")
    advice = "Fewer lags, sectors or other regressors need fewer periods; see also `min_periods`."
    if len(params) < 2:
        raise ShortSampleError(f"A mean group needs two firms that can be fitted ({_describe(left_out)}). {advice}")
    if reasons:
        warnings.warn(
            f"The estimates leave out {len(left_out)} of {len(firms)} firms, which still count in the sector averages "
            f"({_describe(left_out)}). The result's `left_out` lists them. {advice}",
            DataWarning,
            stacklevel=3,
        )
    no_macro_block = np.empty((0, 0))
    return Estimates(np.array(params), np.stack(residuals, axis=1), no_macro_block, no_macro_block), left_out
