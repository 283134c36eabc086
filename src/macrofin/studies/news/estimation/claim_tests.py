"""The tests of the paper's claims."""

from dataclasses import replace

import numpy as np

from macrofin.exhibits.evidence import MISSING, Estimate, Evidence, Finding, Published
from macrofin.studies.news.data.variables import release_labels
from macrofin.studies.news.estimation.claim_fits import LEVEL, Fits, printed
from macrofin.studies.news.settings import NewsSettings
from macrofin.verdicts import ABOVE

GAMMA = "γ on long-term volatility √τ"
SLOPE = "Return for a one-s.d. surprise, %"
FIT_GAIN = "Gain in adjusted R²"
POOLED_GAMMA = "gamma:sqrt_tau:all"
PAPER = NewsSettings()  # the defaults are the paper's releases and panels
HEADLINE_RELEASE = "NFPTCH"  # it has the paper's largest slope
GROUPS = {"real": "Real activity", "invest": "Investment", "forward": "Forward-looking"}
PANELS = {
    "A": "A: the economy",
    "B": "B: spreads and short rates",
    "C1": "C1: uncertainty, MOVE",
    "C2": "C2: uncertainty, TYVIX",
    "D": "D: VIX, GARCH, risk appetite",
}


class ClaimTests:
    """Each method adds the tests of one claim to `evidence`."""

    def __init__(self, fits: Fits, published: Published, evidence: Evidence) -> None:
        self.fits = fits
        self.published = published
        self.evidence = evidence

    def _coefficient(self, test: str, measure: str, exhibit: str, column: int, row: str) -> Finding:
        fit = self.fits(exhibit, column)
        ours = fit.combination({row: 1.0})
        note = fit.note
        if fit.result is not None and ours is MISSING:
            note = "The settings leave these releases out."
        paper = printed(self.published, exhibit, column, row)
        return Finding(test, measure, ours, paper, fit.inputs, fit.sample, note)

    def good_news(self) -> None:
        labels = release_labels(PAPER)
        others = [code for code in labels if code != HEADLINE_RELEASE]
        for code in [HEADLINE_RELEASE, *others]:
            self.evidence.estimate("N1", self._coefficient(labels[code], SLOPE, "Table 2", 1, f"beta:{code}"), ABOVE)

    def long_term_volatility(self) -> None:
        self.evidence.estimate("N2", self._coefficient("γ, all releases", GAMMA, "Table 2", 3, POOLED_GAMMA), ABOVE)

    def _gain_in_fit(self, test: str, rival_column: int) -> Finding:
        long_term = self.fits("Table 2", 3)
        rival = self.fits("Table 2", rival_column)
        papers_own = self.published("Table 2", "model", "3", "adj_r2")
        papers_rival = self.published("Table 2", "model", str(rival_column), "adj_r2")
        paper = Estimate(papers_own - papers_rival)
        if long_term.result is None or rival.result is None:
            note = long_term.note if long_term.result is None else rival.note
            return Finding(test, FIT_GAIN, MISSING, paper, long_term.inputs, note=note)
        own = long_term.result.adjusted_r2
        other = rival.result.adjusted_r2
        note = f"Ours: {own:.4f} against {other:.4f}. The paper: {papers_own:.4f} against {papers_rival:.4f}."
        return Finding(test, FIT_GAIN, Estimate(own - other), paper, long_term.inputs, long_term.sample, note)

    def which_component(self) -> None:
        both = self._coefficient("γ, given total volatility", GAMMA, "Table 2", 5, POOLED_GAMMA)
        self.evidence.estimate("N3", both, ABOVE)
        self.evidence.comparison("N3", self._gain_in_fit("Fit over total volatility", 2), ABOVE)
        self.evidence.comparison("N3", self._gain_in_fit("Fit over short-term part", 4), ABOVE)

    def kinds_of_release(self) -> None:
        for group, label in GROUPS.items():
            self.evidence.estimate(
                "N4", self._coefficient(label, GAMMA, "Table 3", 1, f"gamma:sqrt_tau:{group}"), ABOVE
            )
        self.evidence.beside("N4", self._coefficient("CPI", GAMMA, "Table 3", 1, "gamma:sqrt_tau:CPI"))

    def bad_news(self) -> None:
        fit = self.fits("Table 4", 1)
        codes = self.fits.context.releases
        weights = {}
        for code in codes:
            weights[f"bad:{code}"] = 1 / len(codes)
            weights[f"good:{code}"] = -1 / len(codes)
        gaps = []
        for code in PAPER.releases:
            bad = self.published("Table 4", f"bad:{code}", "1", "coef")
            good = self.published("Table 4", f"good:{code}", "1", "coef")
            gaps.append(bad - good)
        note = f"{fit.note} The paper prints no covariances, so its mean has no interval.".strip()
        ours = fit.combination(weights)
        paper = Estimate(float(np.mean(gaps)))
        gap = Finding("Bad less good news, mean", SLOPE, ours, paper, fit.inputs, fit.sample, note)
        self.evidence.estimate("N5", gap, ABOVE)
        level = self._coefficient("ψ, long-term variance", "Return for a unit of τ, %", "Table 4", 1, "level:tau")
        self.evidence.estimate("N5", level, ABOVE)

    def other_predictors(self) -> None:
        variables = self.fits.context.variables
        for panel, label in PANELS.items():
            exhibit = f"Table 5 {panel}"
            finding = self._coefficient(label, GAMMA, exhibit, 1, "gamma:sqrt_tau:nonCPI")
            spec = self.fits.spec(exhibit, 1)
            if spec is None or finding.ours is MISSING:
                self.evidence.estimate("N6", finding, ABOVE)
                continue
            rivals = "; ".join(variables.labels[name] for name in spec.states if name != "sqrt_tau")
            finding = replace(finding, note=f"{finding.note} Other predictors: {rivals}.".strip())
            if not spec.lacking:
                self.evidence.estimate("N6", finding, ABOVE)
                continue
            # A predictor that is left out cannot displace anything, so the rest of the panel is no test of the claim.
            inputs = (*finding.inputs, *variables.inputs(spec.lacking))
            note = f"This data set lacks {variables.labels[spec.lacking]}."
            self.evidence.estimate("N6", Finding(label, GAMMA, MISSING, finding.paper, inputs, note=note), ABOVE)
            self.evidence.beside("N6", replace(finding, test=f"{panel}, less one predictor", paper=MISSING))

    def europe(self) -> None:
        self.evidence.estimate(
            "N7", self._coefficient("γ, European stocks", GAMMA, "Table A.13", 1, POOLED_GAMMA), ABOVE
        )


def all_tests(fits: Fits, published: Published) -> Evidence:
    tests = ClaimTests(fits, published, Evidence(LEVEL))
    tests.good_news()
    tests.long_term_volatility()
    tests.which_component()
    tests.kinds_of_release()
    tests.bad_news()
    tests.other_predictors()
    tests.europe()
    return tests.evidence
