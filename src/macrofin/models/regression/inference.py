"""What every result reports about its coefficients."""

import numpy as np
import pandas as pd
from scipy import special

from macrofin.errors import CollinearityError
from macrofin.models.base.summary import Summary as Summary


def p_values(ratios: np.ndarray, degrees: float | None = None) -> np.ndarray:
    """Two-sided, from Student's t with `degrees` of freedom, or from the normal."""
    if degrees is None:
        return 2 * special.ndtr(-np.abs(ratios))
    return 2 * special.stdtr(degrees, -np.abs(ratios))


def coefficient_table(params: pd.Series, covariance: pd.DataFrame, degrees: float | None = None) -> pd.DataFrame:
    """Columns coef, se, t and p."""
    se = np.sqrt(np.diag(covariance))
    ratios = params.to_numpy() / se
    return pd.DataFrame({"coef": params, "se": se, "t": ratios, "p": p_values(ratios, degrees)})


def sandwich(hessian: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Bollerslev-Wooldridge covariance H⁻¹ (Σ g_t g_t′) H⁻¹, from scores with one row per observation."""
    if np.linalg.cond(hessian) > 1e14:
        raise CollinearityError("The likelihood is flat in some direction, so standard errors do not exist.")
    influence = np.linalg.solve(hessian, scores.T)
    return influence @ influence.T


def summarise(title: str, facts: dict[str, object], table: pd.DataFrame, *notes: str) -> Summary:
    width = max(map(len, facts), default=0)
    lines = [title, "=" * len(title)]
    lines += [f"{name:<{width}}  {value}" for name, value in facts.items()]
    lines += ["", table.to_string(float_format=lambda value: f"{value:.5g}")]
    if notes:
        lines += ["", *notes]
    return Summary("\n".join(lines))
