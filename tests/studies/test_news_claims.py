"""The tests of the news study's claims, on rows with known effects."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from macrofin.exhibits.claims import claims_table, curves_table
from macrofin.exhibits.evidence import Published
from macrofin.provenance import PAPER
from macrofin.studies.news.claims import CLAIMS
from macrofin.studies.news.estimation.claim_fits import Fits
from macrofin.studies.news.estimation.claim_tests import all_tests
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.robustness import window_evidence
from macrofin.studies.news.settings import NewsSettings
from support import ROOT

PUBLISHED = Published(ROOT / "data/published/news.csv")
ORIGINS = dict.fromkeys(["announcements", "futures", "prices", "term", "credit"], PAPER)
CODES = list(NewsSettings().releases)


def rows(gamma=1.5, extra_for_bad_news=0.05, count=1500):
    rng = np.random.default_rng(0)
    surprises = pd.DataFrame(rng.standard_normal((count, len(CODES))), columns=CODES).add_prefix("s_")
    names = ["sqrt_tau", "sigma", "sqrt_h", "tau", "term", "credit"]
    states = pd.DataFrame(0.25 * rng.standard_normal((count, len(names))), columns=names)
    effects = 0.1 * surprises + extra_for_bad_news * surprises.clip(upper=0)
    returns = effects.sum(axis=1) * (1 + gamma * states["sqrt_tau"]) + 0.1 * rng.standard_normal(count)
    return surprises.join(states).assign(futures_5=returns, date=pd.bdate_range("2005", periods=count))


def judged(data, **changes):
    fits = Fits(data, Context(NewsSettings(**changes), ORIGINS, False))
    table = claims_table(all_tests(fits, PUBLISHED).frame(), ORIGINS, [claim.id for claim in CLAIMS])
    return table.set_index(["claim", "test"])


@pytest.fixture(scope="module")
def claims():
    return judged(rows())


def test_known_effects_give_their_verdicts(claims):
    verdicts = claims.groupby("claim")["verdict"].first()
    assert verdicts.tolist() == ["holds"] * 4 + ["partly holds", "not tested", "not tested"]  # the true ψ is zero
    gap = claims.loc["N5", "Bad less good news, mean"]
    assert gap["low"] < 0.05 < gap["high"] < 0.06
    assert judged(rows(gamma=-1.5)).at[("N2", "γ, all releases"), "verdict"] == "contradicted"


def test_intervals_and_sums_of_coefficients_are_those_of_statsmodels(claims):
    data = rows()
    reference = sm.OLS(data["futures_5"], sm.add_constant(data.filter(regex="^s_"))).fit(
        cov_type="HAC", cov_kwds={"maxlags": 3, "use_correction": True}, use_t=True
    )
    payrolls = claims.loc[("N1", "Nonfarm payrolls"), ["low", "high"]].astype(float)
    assert_allclose(payrolls, reference.conf_int().loc["s_NFPTCH"])
    fit = Fits(data, Context(NewsSettings(), ORIGINS, False))("Table 2", 1)
    gap = fit.combination({"beta:CPI": 1.0, "beta:NFPTCH": -1.0})
    assert_allclose([gap.low, gap.high], reference.t_test("s_CPI - s_NFPTCH").conf_int().ravel())


def test_the_papers_numbers(claims):
    first = claims.groupby("claim")["published"].first().round(3)
    assert first.tolist() == [0.212, 1.699, 1.638, 1.741, 0.046, 1.181, 1.377]


def test_a_panel_without_one_predictor_is_shown_but_is_no_test(claims):
    assert claims.at[("N6", "B: spreads and short rates"), "test_verdict"] == "not tested"
    shown = claims.loc["N6", "B, less one predictor"]
    assert shown["kind"] == "shown" and shown["low"] > 1


def test_what_the_settings_leave_out_stays_listed():
    releases = NewsSettings().model_dump()["releases"] | {"CONCCONF": None, "NAPMPMI": None}
    claims = judged(rows(), releases=releases, panels={"A": None})
    for key in [("N1", "ISM manufacturing"), ("N4", "Forward-looking"), ("N6", "A: the economy")]:
        assert claims.at[key, "test_verdict"] == "not tested"
        assert "The settings leave" in claims.at[key, "note"]


def test_a_window_without_returns_stays_in_the_curve():
    context = Context(NewsSettings(window=10, other_windows=[]), ORIGINS, False)
    curves = curves_table(window_evidence({"futures": pd.DataFrame(columns=["5"])}, context, PUBLISHED), ORIGINS)
    assert len(curves) == 12 * 4
    assert set(curves["verdict"]) == {"not tested"}
    assert curves["note"].str.contains("other_windows").all()
