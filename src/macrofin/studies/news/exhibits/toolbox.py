"""The table and figures of the full-sample MF2-GARCH."""

from collections.abc import Mapping

import pandas as pd

from macrofin.exhibits.charts import Chart, legend, line, line_chart, panels
from macrofin.exhibits.style import GREY
from macrofin.exhibits.table import Table, number
from macrofin.exhibits.values import Values

Frames = Mapping[str, pd.DataFrame]
SYMBOLS = {"mu": "μ", "alpha": "α", "gamma": "γ", "beta": "β", "lambda0": "λ₀", "lambda1": "λ₁", "lambda2": "λ₂"}
HORIZONS = (1, 5, 21, 126, 252)
VOLATILITY = "Annualised volatility, %"
HISTORY_DAYS = 50


def estimates(frames: Frames) -> Table:
    facts = frames["facts"].iloc[0]
    coefficients = frames["coefficients"]
    table = Table(["Estimate", "Std. error", "p-value"])
    for name, row in coefficients.iterrows():
        table.add(SYMBOLS[name], [row["coef"], row["se"], row["p"]], 4)
    table.panel("Fit")
    for label, name, digits in (
        ("m, chosen by BIC", "m", 0),
        ("Days, with the burn-in", "days", 0),
        ("Log-likelihood", "loglik", 3),
        ("BIC", "bic", 3),
        ("Fourth moment κ", "kappa", 3),
        ("Stationarity, A + B < 1", "a_plus_b", 3),
        ("Unconditional volatility, % a year", "unconditional", 3),
    ):
        table.add(label, [number(facts[name], digits), None, None])
    table.panel("Volatility forecast, % a year")
    for horizon in HORIZONS:
        table.add(f"Day {horizon}", [frames["forecast"].at[horizon, "annualised"], None, None], 4)
    table.notes = [
        "Gaussian quasi-maximum likelihood on daily returns in percent, with a constant mean and 504 days of burn-in.",
        f"Bollerslev-Wooldridge standard errors. The sample ends on {frames['components'].index[-1]:%Y-%m-%d}.",
    ]
    bound = [SYMBOLS[name] for name in coefficients.index[coefficients["at_boundary"]]]
    if bound:
        table.notes.append(f"On the boundary, so their p-values do not hold: {', '.join(bound)}.")
    return table


def bic_profile(frames: Frames) -> Chart:
    profile = frames["profile"]
    best = int(frames["facts"].at[0, "m"])
    figure = line_chart(profile[["bic"]], "BIC", "m, days in the rolling window")
    figure.axes[0].axvline(best, color=GREY, linestyle=":")
    return Chart(figure, profile, [f"BIC is (−2 × log-likelihood + 7 ln T)/T. The dotted line marks m = {best}."])


def components(frames: Frames) -> Chart:
    values = frames["components"][["variance", "tau"]].set_axis(["conditional", "long_term"], axis=1)
    figure = line_chart(values.set_axis(["Conditional, √(252 hτ)", "Long-term, √(252 τ)"], axis=1), VOLATILITY)
    return Chart(figure, values, ["Full-sample estimates, after the burn-in."])


def news_impact(frames: Frames) -> Chart:
    figure = line_chart(frames["impact"], f"Next day's {VOLATILITY.lower()}", "Return on the last day, %")
    return Chart(figure, frames["impact"], ["Everything before the last day's return is held at its estimate."])


def _forecast_chart(frames: Frames, origin: int, forecast: pd.DataFrame, unconditional: float) -> Chart:
    by_day = frames["components"].reset_index(names="date").set_index("day")
    through = by_day.at[origin, "date"]
    by_day.index -= origin
    fitted = by_day.loc[1 - HISTORY_DAYS : len(forecast), "variance"]
    values = pd.DataFrame({"fitted": fitted, "forecast": forecast["annualised"]}).rename_axis("day")
    values["unconditional"] = unconditional
    figure, (axes,) = panels()
    labels = {"fitted": "Full-sample estimate", "forecast": "Forecast", "unconditional": "Unconditional"}
    for style, (name, label) in enumerate(labels.items()):
        line(axes, values.index, values[name], style, label)
    axes.axvline(0, color=GREY, linewidth=0.6)
    axes.set(xlabel=f"Trading days after {through:%Y-%m-%d}", ylabel=VOLATILITY)
    legend(figure)
    return Chart(
        figure, values, [f"The forecast is for each single day, from a fit on returns through {through:%Y-%m-%d}."]
    )


def forecast(frames: Frames) -> Chart:
    facts = frames["facts"].iloc[0]
    return _forecast_chart(frames, int(facts["days"]), frames["forecast"], facts["unconditional"])


def refit_forecast(frames: Frames) -> Chart:
    facts = frames["facts"].iloc[0]
    return _forecast_chart(frames, int(facts["refit_days"]), frames["refit"], facts["refit_unconditional"])


BUILDERS = {
    "table_mf2garch": estimates,
    "figure_mf2garch_bic": bic_profile,
    "figure_mf2garch_components": components,
    "figure_mf2garch_news_impact": news_impact,
    "figure_mf2garch_forecast": forecast,
    "figure_mf2garch_refit": refit_forecast,
}


def published_values(frames: Frames) -> pd.DataFrame:
    values = Values()
    facts = frames["facts"].iloc[0]
    windows = frames["profile"].index
    exhibit = "MF2-GARCH toolbox"
    column = f"m={facts['m']:.0f}"
    inputs = ["toolbox_returns"]
    unstable = "The toolbox's Hessian step is so small that rounding dominates its standard errors."
    for name, row in frames["coefficients"].iterrows():
        key = (exhibit, name.replace("lambda", "lambda_"), column)
        values.add((*key, "coef"), row["coef"], inputs)
        for statistic in ("se", "p"):
            values.add((*key, statistic), row[statistic], inputs, comparable=False, note=unstable)
    our_names = {
        "loglik": "loglik",
        "bic": "bic",
        "kappa": "kappa",
        "gamma_m": "a_minus_b",
        "annual_unconditional_vol": "unconditional",
    }
    for statistic, name in our_names.items():
        values.add((exhibit, "model", column, statistic), facts[name], inputs)
    for horizon in HORIZONS:
        value = frames["forecast"].at[horizon, "annualised"]
        values.add((exhibit, f"horizon {horizon}", column, "annual_vol_forecast"), value, inputs)
    values.add((exhibit, "model", f"m={windows[0]}..{windows[-1]}", "best_m"), facts["m"], inputs)
    return values.frame()
