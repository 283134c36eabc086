"""The tests of the claims S1 to S5, and the specifications of the curves."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import product
from statistics import NormalDist

import pandas as pd

from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, with_error
from macrofin.models.sv.driver import Driver, as_monthly, months_of
from macrofin.models.sv.likelihood import exact_loglikelihood
from macrofin.provenance import SIMULATED
from macrofin.studies.sv_midas.claims import ALL_DRIVERS, CURVE_YEARS, FORECAST_DRIVERS, MACRO_DRIVERS, PAPER_MARKETS
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.specifications import ASV, SV, Market, Model
from macrofin.verdicts import ABOVE, BELOW

LOSSES = {"squared error": "DM", "QLIKE": "qlike_DM"}
_MIDAS_PARAMETERS = 2  # θ and ω
_AT_MEANS = "At the posterior means, not at the maximum. Positive favours SV-MIDAS."

# Takes a market and a model to our estimate.
Measurement = Callable[[Market, Model], Estimate]


def _inputs(market: str, driver: str | None) -> list[str]:
    if driver in MACRO_DRIVERS:
        return [f"{market}_prices", f"{market}_{driver}"]
    return [f"{market}_prices"]


def _span(days: pd.Index) -> str:
    return f"{days[0]:%Y-%m-%d} to {days[-1]:%Y-%m-%d}, {len(days):,} days"


def _error(estimate: Estimate) -> float:
    """That of a normal law with the same 95% interval."""
    return (estimate.high - estimate.low) / (2 * NormalDist().inv_cdf(0.975))


def independent_difference(first: Estimate, second: Estimate) -> Estimate:
    return with_error(first.value - second.value, math.hypot(_error(first), _error(second)))


def _joined(*texts: str) -> str:
    return " ".join(dict.fromkeys(filter(None, texts)))


class ClaimTests:
    """Each public method adds the tests of one claim, for both of the paper's markets."""

    def __init__(self, results: Results, paper: Paper) -> None:
        self._results = results
        self._paper = paper
        self._loglikelihood = cache(self._exact_loglikelihood)

    def _obstacle(self, name: str, model: Model) -> str:
        """Why the run has no such result, if it has none."""
        market = self._results.markets.get(name)
        if market is None:
            return f"The run has no prices for {PAPER_MARKETS[name]}."
        if model.driver not in market.drivers:
            return f"The run has no {model.driver} for {PAPER_MARKETS[name]}."
        if any(self._results.origins[each] == SIMULATED for each in _inputs(name, model.driver)):
            return "An input is simulated."
        if model.years > max(market.lag_years):
            return "The setting 'sv_midas.lag_years' does not reach that many lags."
        return ""

    def _finding(
        self, name: str, model: Model, measure: str, ours: Measurement, paper: Estimate, forecasts: bool = False
    ) -> Finding:
        test = f"{PAPER_MARKETS[name]}, {model.driver}"
        inputs = _inputs(name, model.driver)
        obstacle = self._obstacle(name, model)
        if obstacle:
            return Finding(test, measure, MISSING, paper, inputs, note=obstacle)
        market = self._results.markets[name]
        days = self._results.forecasts(market, model) if forecasts else self._results.daily(market)
        sample = f"{model.family}, {_span(days.index)}"
        has_settled = forecasts or self._results.fit(market, model)["converged"].all()
        note = "" if has_settled else "The chains have not converged."
        return Finding(test, measure, ours(market, model), paper, inputs, sample, note)

    def _posterior(self, name: str, model: Model, parameter: str, measure: str) -> Finding:
        def ours(market: Market, model: Model) -> Estimate:
            row = self._results.fit(market, model).loc[parameter]
            return Estimate(row["mean"], row["lower"], row["upper"])

        return self._finding(name, model, measure, ours, self._paper.posterior(name, model, parameter))

    def _exact_loglikelihood(self, market: Market, model: Model) -> float:
        returns = self._results.daily(market)["returns"]
        driver = None
        if model.driver:
            series = as_monthly(self._results.read(f"{market.name}/monthly")[model.driver])
            driver = Driver(series, 12 * model.years).standardised_for(months_of(returns.index, "returns"))
        return exact_loglikelihood(returns, driver, model.leverage, self._results.fit(market, model)["mean"])

    def _likelihood_gain(self, market: Market, model: Model) -> Estimate:
        return Estimate(self._loglikelihood(market, model) - self._loglikelihood(market, SV))

    def _bic_gain(self, market: Market, model: Model) -> Estimate:
        penalty = _MIDAS_PARAMETERS * math.log(len(self._results.daily(market)))
        return Estimate(2 * self._likelihood_gain(market, model).value - penalty)

    def _in_sample_ratio(self, market: Market, model: Model) -> Estimate:
        return Estimate(self._results.in_sample_ratio(market, model))

    def _forecast_ratio(self, name: str, model: Model) -> Finding:
        def ours(market: Market, model: Model) -> Estimate:
            return Estimate(self._results.forecast_scores(market, model, SV)["rRMSE"])

        paper = Estimate(self._paper.forecast_ratio(name, model))
        return self._finding(name, model, "Forecast rRMSE", ours, paper, forecasts=True)

    def slopes(self, evidence: Evidence, years: int, leverage: bool = False) -> None:
        for name, driver in product(PAPER_MARKETS, MACRO_DRIVERS):
            finding = self._posterior(name, Model(leverage, driver, years), "theta", "Slope θ")
            evidence.estimate("S1", finding, ABOVE)

    def fit(self, evidence: Evidence, years: int) -> None:
        models = [Model(False, driver, years) for driver in ALL_DRIVERS]
        for name, model in product(PAPER_MARKETS, models):
            paper = Estimate(self._paper.in_sample_ratio(name, model))
            evidence.comparison(
                "S2", self._finding(name, model, "In-sample rRMSE", self._in_sample_ratio, paper), BELOW, 1
            )
        gains = {"log-likelihood": self._likelihood_gain, "BIC": self._bic_gain}
        for criterion, name, model in product(gains, PAPER_MARKETS, models):
            finding = self._finding(name, model, f"Gain in {criterion}", gains[criterion], MISSING)
            note = _joined(finding.note, _AT_MEANS)
            evidence.beside("S2", replace(finding, test=f"{finding.test}: {criterion}", note=note))

    def forecasts(self, evidence: Evidence, years: int, leverage: bool = False, loss: str = "squared error") -> None:
        def ours(market: Market, model: Model) -> Estimate:
            scores = self._results.forecast_scores(market, model, ASV if leverage else SV)
            return with_error(scores[LOSSES[loss]], 1)

        for name, driver in product(PAPER_MARKETS, FORECAST_DRIVERS):
            model = Model(leverage, driver, years)
            paper = with_error(self._paper.diebold_mariano(name, model), 1)
            finding = self._finding(name, model, "Diebold-Mariano statistic", ours, paper, forecasts=True)
            evidence.estimate("S3", finding, ABOVE)

    def forecast_sizes(self, evidence: Evidence, years: int) -> None:
        for name, driver in product(PAPER_MARKETS, FORECAST_DRIVERS):
            finding = self._forecast_ratio(name, Model(False, driver, years))
            evidence.beside("S3", replace(finding, test=f"{finding.test}: rRMSE"))

    def best_driver(self, evidence: Evidence, years: int) -> None:
        for name, driver in product(PAPER_MARKETS, ("M1", "CPI")):
            lead = self._forecast_ratio(name, Model(False, "Lead", years))
            rival = self._forecast_ratio(name, Model(False, driver, years))
            both = f"Lead {lead.ours.value:.3f}, {driver} {rival.ours.value:.3f}."
            finding = Finding(
                f"{PAPER_MARKETS[name]}, Lead less {driver}",
                "Difference in forecast rRMSE",
                Estimate(lead.ours.value - rival.ours.value),
                Estimate(lead.paper.value - rival.paper.value),
                [*lead.inputs, *rival.inputs],
                lead.sample,
                _joined(lead.note, rival.note) or both,
            )
            evidence.comparison("S4", finding, BELOW)

    def leverage(self, evidence: Evidence, years: int) -> None:
        model = Model(True, "RV", years)
        china = self._posterior("SH", model, "rho", "Correlation ρ")
        us = self._posterior("SP500", model, "rho", "Correlation ρ")
        evidence.estimate("S5", replace(china, test="Shanghai"), BELOW)
        evidence.estimate("S5", replace(us, test="S&P 500"), BELOW)
        difference = Finding(
            "Shanghai less S&P 500",
            "Correlation ρ",
            independent_difference(china.ours, us.ours),
            independent_difference(china.paper, us.paper),
            [*china.inputs, *us.inputs],
            "The two samples above" if china.sample and us.sample else "",
            _joined(china.note, us.note) or "The two posteriors are taken as independent and normal.",
        )
        evidence.estimate("S5", difference, ABOVE)


def claims_evidence(results: Results, paper: Paper) -> Evidence:
    """With the longest lags of the settings, as Tables 5 to 8."""
    years = max(results.settings.lag_years)
    tests = ClaimTests(results, paper)
    evidence = Evidence()
    tests.slopes(evidence, years)
    tests.fit(evidence, years)
    tests.forecasts(evidence, years)
    tests.forecast_sizes(evidence, years)
    tests.best_driver(evidence, years)
    tests.leverage(evidence, years)
    return evidence


def curve_evidence(results: Results, paper: Paper) -> pd.DataFrame:
    tests = ClaimTests(results, paper)
    frames = []
    for years, leverage in product(CURVE_YEARS, (False, True)):
        choices = {"Lags": CURVE_YEARS[years], "Leverage": "with" if leverage else "without"}
        evidence = Evidence(choices=choices)
        tests.slopes(evidence, years, leverage)
        frames.append(evidence.frame())
        for loss in LOSSES:
            evidence = Evidence(choices=choices | {"Loss": loss})
            tests.forecasts(evidence, years, leverage, loss)
            frames.append(evidence.frame())
    return pd.concat(frames, ignore_index=True)
