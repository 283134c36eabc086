"""Tables 1-8 and the diagnostics."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrofin.exhibits.table import Cell, Table, number, star_count, star_note
from macrofin.models.sv import mixture
from macrofin.models.sv.result import MAX_R_HAT, MIN_EFFECTIVE_DRAWS
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, REFIT_R_HAT, SV, Market, Model

SYMBOLS = {"phi": "φ", "sigma": "σ", "m": "m", "theta": "θ", "omega": "ω", "rho": "ρ"}
_PROXY = "the day's squared log range over 4 ln 2"


def mixture_table(leverage: bool) -> Table:
    columns = {"Weight": mixture.WEIGHTS, "Mean": mixture.MEANS, "Variance": mixture.VARIANCES}
    if leverage:
        columns |= {"a": mixture.A, "b": mixture.B}
    frame = pd.DataFrame(columns)
    table = Table(
        list(frame), "Component", notes=["From Omori, Chib, Shephard and Nakajima (2007), with their five decimals."]
    )
    for index, row in frame.iterrows():
        table.add(str(index + 1), row, 5)
    return table


def _interval(lower: float, upper: float, digits: int) -> Cell | None:
    if np.isnan(lower):
        return None
    return Cell(f"{number(lower, digits)}, {number(upper, digits)}", brackets="[]")


def _add_posteriors(table: Table, results: Results, market: Market, models: list[Model | None]) -> None:
    fits = [results.fit(market, model) if model else pd.DataFrame() for model in models]

    def across(name: str, statistic: str) -> list[float]:
        return [fit.at[name, statistic] if name in fit.index and statistic in fit else np.nan for fit in fits]

    for name, symbol in SYMBOLS.items():
        if not np.isnan(across(name, "mean")).all():
            digits = 1 if name == "omega" else 3
            limits = zip(across(name, "lower"), across(name, "upper"), strict=True)
            intervals = [_interval(lower, upper, digits) for lower, upper in limits]
            table.add(symbol, across(name, "mean"), digits, "posterior_mean")
            table.add(symbol, intervals, statistic="interval", continues=True)
            for statistic in ("median", "lower", "upper"):
                table.add(symbol, across(name, statistic), statistic=statistic, shown=False)
    table.rule()
    table.add("Probability of θ > 0", across("theta", "theta_positive"), 2)
    benchmarks = [SV]
    if any(model and model.leverage for model in models):
        benchmarks.append(ASV)
    for benchmark in benchmarks:
        ratios = [results.in_sample_ratio(market, model, benchmark) if model else None for model in models]
        table.add(f"rRMSE against {benchmark.label}", ratios)
    table.add("Days", [len(results.daily(market)) if model else None for model in models], 0)
    table.add("Draws", [fit["draws"].iloc[0] if len(fit) else None for fit in fits], 0)
    table.add("Largest R-hat", [fit["r_hat"].max() if len(fit) else None for fit in fits])
    warnings = ["NOT CONVERGED" if len(fit) and not fit["converged"].all() else None for fit in fits]
    if any(warnings):
        table.add("WARNING", warnings)


def _posterior_table(results: Results, headings: list[str], panels: Mapping[Market, list[Model | None]]) -> Table:
    """`panels` has each market's model under each heading, or None where it has no such model."""
    table = Table(headings)
    for market, models in panels.items():
        if any(models):
            table.panel(market.label)
            _add_posteriors(table, results, market, models)
    run = results.settings.sampler
    table.notes = [
        f"Posterior means and 95% intervals from at least {run.draws:,} draws of eight chains,",
        f"each after {run.burn:,} of burn-in.",
        "The intervals of m, θ and ω are wider than the paper's, whose sampler hardly moves them. Where θ may have either",
        "sign, its posterior can have two modes and the mean lies between them.",
        f"rRMSE compares the fitted variance with {_PROXY}.",
    ]
    return table


def realised_table(results: Results, market: Market) -> Table:
    models = [SV, *market.realised_models]
    headings = [model.label.replace(")-", ") ") for model in models]
    return _posterior_table(results, headings, {market: list(models)})


def driver_table(results: Results, leverage: bool) -> Table:
    """Table 5, or with leverage Table 6."""
    markets = list(results.markets.values())
    drivers: list[str] = []
    for market in markets:
        drivers += market.drivers if leverage else market.macro
    drivers = list(dict.fromkeys(drivers))

    panels: dict[Market, list[Model | None]] = {}
    for market in markets:
        models = [market.midas(leverage, driver) if driver in market.drivers else None for driver in drivers]
        panels[market] = [ASV, *models] if leverage else models
    headings = ["Basic ASV", *drivers] if leverage else drivers
    table = _posterior_table(results, headings, panels)

    if leverage:
        table.groups.append(("", 1))
    family = markets[0].midas(leverage, "RG").family  # the same in every market
    table.groups.append((family, len(drivers)))
    table.notes += results.absent_note()
    return table


def lag_counts(by_market: Mapping[str, float]) -> str:
    counts = set(by_market.values())
    if len(counts) == 1:
        return f"{counts.pop():g} Newey-West lags"
    return "Newey-West lags of " + " and ".join(f"{count:g} for {label}" for label, count in by_market.items())


def forecast_table(results: Results, tests: bool) -> Table:
    """Table 7, or with `tests` Table 8."""
    pairs = [(False, SV), (True, ASV), (True, SV)]
    groups = [(f"{'ASV' if leverage else 'SV'}-MIDAS vs {benchmark.label}", 2) for leverage, benchmark in pairs]
    headings = ["Squared error", "QLIKE"] if tests else ["rRMSE", "QLIKE gain"]
    table = Table(headings * len(pairs), "Driver", groups)
    doubtful = []
    lags = {}
    for market in results.markets.values():
        table.panel(f"{market.label}, {len(results.forecasts(market, SV)):,} days")
        for driver in market.drivers:
            cells: list[Cell] = []
            for leverage, benchmark in pairs:
                scores = results.forecast_scores(market, market.midas(leverage, driver), benchmark)
                lags[market.label] = scores["lags"]
                if tests:
                    cells.append(number(scores["DM"], 2, star_count(scores["p"])))
                    cells.append(number(scores["qlike_DM"], 2, star_count(scores["qlike_p"])))
                else:
                    cells.append(number(scores["rRMSE"]))
                    cells.append(number(scores["qlike_gain"]))
            table.add(driver, cells)
        for model in market.forecast_models:
            refits = results.forecasts(market, model).groupby("origin")["r_hat"].first()
            failed = int((refits > REFIT_R_HAT).sum())
            if failed:
                doubtful.append(f"{market.label} {model.label}, {failed} of {len(refits)}")
    run = results.settings.forecast
    if tests:
        meaning = (
            f"Diebold-Mariano statistics with {lag_counts(lags)}, positive when the MIDAS model is better. "
            f"Two-sided. {star_note()}"
        )
    else:
        meaning = "The MIDAS model is better when rRMSE is below one or the gain in mean QLIKE loss is positive."
    interval = "day" if run.refit_every == 1 else f"{run.refit_every} days"
    table.notes = [
        meaning,
        f"One-day forecasts of {_PROXY} from {run.start}, on a rolling window refitted every {interval}.",
        f"Each averages over posterior draws, of which at least {results.all_forecasts()['effective_draws'].min():.0f} "
        "are effective on every day.",
    ]
    if doubtful:
        table.notes.append(f"NOT CONVERGED (refits with R-hat above {REFIT_R_HAT}): {'; '.join(doubtful)}.")
    table.notes += results.absent_note()
    return table


def diagnostics_table(results: Results) -> Table:
    columns = [
        "Largest R-hat",
        "Fewest effective draws",
        "Draws per effective draw",
        "Slowest",
        "Jump",
        "Walk",
        "Converged",
    ]
    table = Table(columns, groups=[("", 4), ("Acceptance rate", 2), ("", 1)])
    for market in results.markets.values():
        table.panel(market.label)
        for model in market.models.values():
            fit = results.fit(market, model)
            rates = [number(fit.iloc[0].get(f"accepted_{step}"), 2) for step in ("jump", "walk")]
            mixing = [
                number(fit["ess"].min(), 0),
                number(fit["draws"].iloc[0] / fit["ess"].min(), 1),
                SYMBOLS[fit["ess"].idxmin()],
            ]
            table.add(model.label, [fit["r_hat"].max(), *mixing, *rates, "yes" if fit["converged"].all() else "NO"])
    table.notes = [
        "Rank-normalised split R-hat over eight chains.",
        f"Converged means R-hat ≤ {MAX_R_HAT} and at least {MIN_EFFECTIVE_DRAWS} effective draws.",
    ]
    return table
