"""Target, forward guidance and asset purchase surprises, in basis points."""

import numpy as np
import pandas as pd

from macrofin.errors import DataError
from macrofin.models.regression.least_squares import ols
from macrofin.studies.term_premia.data.panels import Curves

SURPRISES = {"target": "Target", "forward_guidance": "Forward guidance", "asset_purchase": "Asset purchase"}
PURCHASES_BEGIN = "2008-10-01"
ZERO_BOUND = ("2009-01-01", "2015-11-30")
_REOPENING = pd.Timestamp("2001-09-17")


def _residual(y: pd.Series, x: pd.DataFrame, weights: np.ndarray) -> pd.Series:
    design = x.assign(constant=1.0)
    root = np.sqrt(weights)
    fit = ols(root * y.to_numpy(), root[:, None] * design.to_numpy(), list(design))
    return y - design @ fit.params


def policy_surprises(changes: pd.DataFrame, curves: Curves) -> pd.DataFrame:
    """On announcement days. The paper runs its two regressions on the stacked panel, so a day counts once for each country."""
    changes = 100 * changes.loc[curves.days[0] : curves.days[-1]].drop(_REOPENING, errors="ignore")
    incomplete = changes.isna().any(axis=1)
    if incomplete.any():
        raise DataError(
            f"The announcement of {incomplete.idxmax():%Y-%m-%d} lacks MP1, ED8 or ONRUN10. Fill it in or remove it."
        )
    weights = np.sum([changes.index.isin(curves.unbalanced("LCNOM", code).index) for code in curves.codes], axis=0)
    surprises = changes[["MP1"]].set_axis(["target"], axis=1)
    surprises["forward_guidance"] = _residual(changes["ED8"], surprises, weights)
    purchases = _residual(changes["ONRUN10"], surprises, weights)
    surprises["asset_purchase"] = purchases.where(changes.index >= PURCHASES_BEGIN, 0.0)
    first, last = ZERO_BOUND
    surprises.loc[first:last, "target"] = 0.0
    return surprises
