"""The tests of the study's claims."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, Published, with_error
from macrofin.studies.firm_panel.names import BASELINE, INPUTS, ONE_SECTOR, RETURN_SHOCK, SUMMED_LAGS, VOLATILITY_SHOCK
from macrofin.verdicts import ABOVE, BELOW

LEVEL = 0.9

_MEASURES = {"return": "Effect of volatility on the return", "volatility": "Effect of the return on volatility"}
_TABLES = {"return": ("Table 4", "volatility"), "volatility": ("Table 5", "return")}  # each with what it shows


class LagTest(NamedTuple):
    claim: str
    equation: str
    source: str
    lag: int
    expected: str


LAG_TESTS = (
    LagTest("F1", "return", "market", 0, BELOW),
    LagTest("F1", "return", "market", 1, ABOVE),
    LagTest("F1", "return", "market", 2, ABOVE),
    *(LagTest("F4", "volatility", "firm", lag, BELOW) for lag in (1, 2, 3)),
    *(LagTest("F5", "volatility", "market", lag, ABOVE) for lag in (1, 2, 3)),
)


def describe_sample(returns: pd.DataFrame) -> str:
    return f"{returns.shape[1]} firms, {returns.index[0]:%Y-%m} to {returns.index[-1]:%Y-%m}"


def _mean_group(table: pd.DataFrame, key: object) -> Estimate:
    if key not in table.index:
        return MISSING
    return with_error(table.at[key, "mean"], table.at[key, "se"], LEVEL)


def _printed(published: Published, *cell: str) -> Estimate:
    exhibit, row, column = cell
    mean = published(exhibit, row, column, "mean_group")
    return with_error(mean, mean / published(exhibit, row, column, "t_ratio"), LEVEL)


def _printed_effect(published: Published, equation: str, source: str, lag: int) -> Estimate:
    table, other = _TABLES[equation]
    return _printed(published, table, f"lag{lag}", f"{source} {other}")


def lag_finding(test: LagTest, effects: pd.DataFrame, sample: str, paper: Estimate = MISSING) -> Finding:
    """`effects` are mean groups by (equation, source, lag)."""
    ours = _mean_group(effects, (test.equation, test.source, test.lag))
    note = f"The model has no lag {test.lag}." if ours is MISSING else ""
    name = f"{test.source.capitalize()}, lag {test.lag}"
    return Finding(name, _MEASURES[test.equation], ours, paper, INPUTS, sample, note)


def _show_draws(evidence: Evidence, claim: str, finding: Finding, draws: pd.Series) -> None:
    low, high = draws.quantile([(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    note = "The bootstrap's means and percentile intervals allow for dependence between firms, but hold their coefficients fixed."
    name = f"{finding.test}, bootstrap"
    evidence.beside(
        claim, replace(finding, test=name, ours=Estimate(draws.mean(), low, high), paper=MISSING, note=note)
    )


class Tests:
    """`frames` are the panel, the estimates and the bootstrap's draws."""

    def __init__(self, frames: dict[str, pd.DataFrame], published: Published) -> None:
        self.frames = frames
        self.published = published
        self.effects = frames["effects"].loc[BASELINE]
        self.draws = frames["effect_draws"]
        self.sample = describe_sample(frames["returns"])
        self.evidence = Evidence(LEVEL)

    def _finding(self, test: str, measure: str, ours: Estimate, paper: Estimate, note: str = "") -> Finding:
        return Finding(test, measure, ours, paper, INPUTS, self.sample, note)

    def single_lags(self) -> None:
        for test in LAG_TESTS:
            paper = _printed_effect(self.published, test.equation, test.source, test.lag)
            finding = lag_finding(test, self.effects, self.sample, paper)
            self.evidence.estimate(test.claim, finding, test.expected)
            if finding.ours is not MISSING:
                draws = self.draws[test.equation, test.source, f"lag {test.lag}"]
                _show_draws(self.evidence, test.claim, finding, draws)

    def summed_lags(self) -> None:
        printed = sum(_printed_effect(self.published, "return", "firm", lag).value for lag in SUMMED_LAGS)
        ours = _mean_group(self.frames["summed"], "firm")
        note = "The paper gives no error for the sum."
        finding = self._finding("Sum of lags 1-4", _MEASURES["return"], ours, Estimate(printed), note)
        self.evidence.estimate("F2", finding, ABOVE)
        terms = [("return", "firm", f"lag {lag}") for lag in SUMMED_LAGS]
        _show_draws(self.evidence, "F2", finding, self.draws.loc[:, self.draws.columns.isin(terms)].sum(axis="columns"))

    def market_against_firm(self) -> None:
        market = self.effects.at[("return", "market", 0), "mean"]
        firm = self.effects.at[("return", "firm", 0), "mean"]
        printed_market = _printed_effect(self.published, "return", "market", 0).value
        printed_firm = _printed_effect(self.published, "return", "firm", 0).value
        finding = self._finding(
            "Market less firm",
            "Difference of the absolute effects",
            Estimate(abs(market) - abs(firm)),
            Estimate(abs(printed_market) - abs(printed_firm)),
            f"The effects are {market:.3f} and {firm:.3f} here, and {printed_market:.3f} and {printed_firm:.3f} in the paper.",
        )
        self.evidence.comparison("F3", finding, ABOVE)
        draws = self.draws["return", "market", "lag 0"].abs() - self.draws["return", "firm", "lag 0"].abs()
        _show_draws(self.evidence, "F3", finding, draws)

    def sectors_against_one(self) -> None:
        correlations = self.frames["correlations"]["return"].groupby("variant").mean()
        several = correlations[BASELINE]
        one = correlations[ONE_SECTOR]
        printed_four = self.published("Table 9", "Average", "four sectors", "mean_residual_correlation")
        printed_one = self.published("Table 9", "Average", "one sector", "mean_residual_correlation")
        sectors = self.frames["firms"]["sector"].nunique()
        note = f"The correlation is {several:.2f} with this panel's {sectors} sectors, and {one:.2f} with one."
        ours = Estimate(several - one) if sectors > 1 else MISSING
        measure = "Difference of the residual correlations"
        finding = self._finding("Sectors less one sector", measure, ours, Estimate(printed_four - printed_one), note)
        self.evidence.comparison("F6", finding, BELOW)

    def inflation(self) -> None:
        ours = _mean_group(self.frames["long_run"].loc[BASELINE], ("return", "d_p"))
        paper = _printed(self.published, "Table 7", "d_p", "return equation")
        finding = self._finding("Inflation", "Long-run effect on the return", ours, paper)
        self.evidence.estimate("F7", finding, ABOVE)
        _show_draws(self.evidence, "F7", finding, self.draws["return", "d_p", "long run"])

    def industries(self, name: str, shock: str, variable: str, sign: int) -> None:
        draws = sign * self.frames["responses"].xs((shock, 0), level=["shock", "horizon"])[variable]
        fitted = sign * self.frames["impact"].loc[shock, variable]

        def share(test: str, counted: pd.Series) -> Finding:
            return self._finding(test, f"Share of the {len(counted)} industries", Estimate(counted.mean()), MISSING)

        self.evidence.comparison("F8", share(name, draws.quantile((1 - LEVEL) / 2) > 0), ABOVE, threshold=0.5)
        self.evidence.beside("F8", share(f"{name}, sign of the bootstrap mean", draws.mean() > 0))
        self.evidence.beside("F8", share(f"{name}, sign in the fitted system", fitted > 0))


def gather(frames: dict[str, pd.DataFrame], published: Published) -> Evidence:
    tests = Tests(frames, published)
    tests.single_lags()
    tests.summed_lags()
    tests.market_against_firm()
    tests.sectors_against_one()
    tests.inflation()
    tests.industries("Volatility rises", RETURN_SHOCK, "volatility", 1)
    tests.industries("Returns fall", VOLATILITY_SHOCK, "return", -1)
    return tests.evidence
