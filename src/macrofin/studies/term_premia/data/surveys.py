"""Short rates implied by inflation forecasts: the US real rate, a real forward premium, and local expected inflation."""

import numpy as np
import pandas as pd

from macrofin.models.regression.least_squares import ols
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging
from macrofin.studies.term_premia.data.panels import Curves

HORIZONS = ("5", "10")
TREND_MONTHS = (4, 10)
TREND_SMOOTHING = 1600
MIN_SURVEYS = 3


def us_real_rates(spf: pd.DataFrame) -> pd.DataFrame:
    """By month. A survey is dated in its quarter's middle month and carried forward; BILL10 is filled linearly."""
    rates = pd.DataFrame(
        {"5": spf["TBILLD"] - spf["CPI5YR"], "10": spf["BILL10"].interpolate(limit_area="inside") - spf["CPI10"]}
    )
    rates = rates.set_axis(rates.index.to_period("M") + 1)
    return rates.reindex(pd.period_range(rates.index[0], rates.index[-1] + 2)).ffill()


def hodrick_prescott(values: pd.Series, smoothing: float) -> pd.Series:
    bends = np.diff(np.eye(len(values)), 2, axis=0)
    return pd.Series(np.linalg.solve(np.eye(len(values)) + smoothing * bends.T @ bends, values), values.index)


def trend_inflation(inflation: pd.Series) -> pd.Series:
    return hodrick_prescott(inflation[inflation.index.month.isin(TREND_MONTHS)].dropna(), TREND_SMOOTHING)


def _implied(forecasts: pd.Series, premium: pd.Series, real: pd.Series) -> pd.Series:
    rows = pd.concat({"forecast": forecasts, "premium": premium}, axis=1).dropna()
    if len(rows) < MIN_SURVEYS:
        return pd.Series(dtype=float, index=rows.index[:0])
    regressors = [np.ones(len(rows))]
    if rows["forecast"].nunique() > 1:
        regressors.append(rows["forecast"])
    fit = ols(rows["premium"].to_numpy(), np.column_stack(regressors), ["constant", "expected inflation"])
    return rows["forecast"] + real.reindex(rows.index) + fit.residuals


def survey_series(
    curves: Curves, forecasts: pd.DataFrame | None, spf: pd.DataFrame | None, macro: pd.DataFrame | None
) -> pd.DataFrame:
    """By (currency, month-end): inflation, its trend, the forecasts pi_5 and pi_10, and the implied rates s_5 and s_10."""
    found = {}
    for code in emerging(curves.codes):
        currency = CURRENCIES[code]
        frame = pd.DataFrame(np.nan, curves.month_ends.index, ["inflation", "trend", "pi_5", "pi_10", "s_5", "s_10"])
        if macro is not None and code in macro.index and macro.loc[code, "INF"].count() > 24:
            frame["inflation"] = curves.at_month_ends(macro.loc[code, "INF"])
            frame["trend"] = trend_inflation(frame["inflation"])
        if forecasts is not None and code in forecasts.index:
            own = forecasts.loc[code, list(HORIZONS)].to_period("M")
            frame[["pi_5", "pi_10"]] = own.reindex(frame.index).to_numpy()
        elif forecasts is not None and currency.trend and currency.band:
            months = forecasts.index.get_level_values("date").to_period("M")
            lowest, highest = currency.band
            on_target = frame["trend"].between(lowest, highest, inclusive="neither")
            in_survey_years = (frame.index >= months.min()) & (frame.index <= months.max())
            stand_in = frame["trend"].where(on_target & in_survey_years)
            frame["pi_5"] = stand_in
            frame["pi_10"] = stand_in
        if code == "PHP" and frame["pi_10"].get(pd.Period("2009-04")) == 1.3:  # a misprint in the Consensus release
            frame.loc[pd.Period("2009-04"), "pi_10"] = 4.8
        first = min(curves.balanced(curve, code).index.min() for curve in ("LCNOM", "LCSYNT"))
        frame.loc[curves.month_ends < first, ["pi_5", "pi_10"]] = np.nan
        premium = curves.monthly(curves.balanced("RHO", code)).to_period("M")
        for horizon in HORIZONS:
            if spf is not None and float(horizon) in premium:
                real = us_real_rates(spf)[horizon]
                frame[f"s_{horizon}"] = _implied(frame[f"pi_{horizon}"], premium[float(horizon)], real)
        found[code] = frame.set_axis(pd.DatetimeIndex(curves.month_ends, name="date"))
    return pd.concat(found, names=["currency"])
