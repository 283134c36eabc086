"""The tests of the claims on persistent shocks, against statsmodels and known processes."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from macrofin import LocalProjection
from macrofin.exhibits.claims import judge
from macrofin.exhibits.evidence import Evidence
from macrofin.provenance import PAPER, SIMULATED
from macrofin.readers.shock_files import read_shock_file
from macrofin.readers.source import Source
from macrofin.studies.persistent_shocks.data.shock_series import SHOCKS, spending_variables
from macrofin.studies.persistent_shocks.estimation import claim_tests
from macrofin.studies.persistent_shocks.estimation.cumulated import CumulatedResponses
from macrofin.studies.persistent_shocks.estimation.curves import LEADS, NO_LEADS, WITH, WITHOUT, curve
from macrofin.studies.persistent_shocks.estimation.robustness import samples
from macrofin.studies.persistent_shocks.settings import Taxes
from support import BUNDLED

ORIGINS = dict.fromkeys(SHOCKS, PAPER)


def economy(persistence, seed=0, count=500):
    rng = np.random.default_rng(seed)
    x = lfilter([1], [1, -persistence], rng.standard_normal(count))
    y, g = lfilter([1], [1, -0.8], x + rng.standard_normal((2, count)))
    return pd.DataFrame({"x": x, "y": y, "g": g}, pd.period_range("1890Q1", periods=count, freq="Q"))


def judged(add, *arguments, origins=ORIGINS):
    evidence = Evidence()
    add(evidence, *arguments)
    return judge(evidence.frame(), origins)


def test_the_difference_is_that_of_stacked_regressions_clustered_by_date():
    data = samples(economy(0.4))["without 1941-45"]
    blocks = {}
    outcomes = {}
    for horizon in range(3):
        for leads in (0, 1):
            columns = {"x": data["x"], "lag": data["y"].shift(), "const": 1.0, "left": data["y"].shift(-horizon)}
            columns |= {f"lead{k}": data["x"].shift(-k) for k in range(1, leads * horizon + 1)}
            rows = pd.DataFrame(columns).dropna()
            outcomes[horizon, leads] = rows.pop("left")
            blocks[horizon, leads] = rows.add_suffix(f"_{horizon}_{leads}")
    design = pd.concat(blocks).fillna(0.0)
    dates = pd.factorize(design.index.get_level_values(-1))[0]
    stacked = sm.OLS(pd.concat(outcomes), design).fit(
        cov_type="cluster", cov_kwds={"groups": dates, "use_correction": False}
    )
    reference = stacked.t_test("x_0_1 + x_1_1 + x_2_1 - x_0_0 - x_1_0 - x_2_0")
    sums = CumulatedResponses(LocalProjection(data, "y", "x", "y", lags=1, horizon=2))
    assert_allclose(sums.difference(0), [reference.effect.item(), reference.sd.item()])


def test_the_difference_has_its_size_when_the_shock_is_white_noise():
    ratios = []
    for seed in range(200):
        model = LocalProjection(economy(0.0, seed), "y", "x", ["x", "y"], lags=1, horizon=7)
        difference, error = CumulatedResponses(model).difference(0)
        ratios.append(difference / error)
    assert 0.85 < np.std(ratios) < 1.15


def test_shuffled_military_news_errs_against_the_claim_and_not_for_it():
    raw = read_shock_file("spending", Source(BUNDLED / "ramey_zubairy_2018.csv"))
    news = spending_variables(raw, 6.5)["x"].dropna()
    rng = np.random.default_rng(0)
    ratios = []
    for _ in range(200):
        x = rng.permutation(news / news.std())
        data = pd.DataFrame({"x": x, "y": lfilter([1], [1, -0.8], x + rng.standard_normal(len(x)))}, news.index)
        difference, error = CumulatedResponses(LocalProjection(data, "y", "x", ["x", "y"], 4, 7)).difference(0)
        ratios.append(difference / error)
    assert np.mean(np.array(ratios) < -1.96) < 0.025
    assert 0.15 < np.mean(np.array(ratios) > 1.96) < 0.27


@pytest.mark.parametrize(("persistence", "verdict"), [(0.5, "holds"), (-0.5, "contradicted")])
def test_leads_lower_the_response_only_if_the_shock_persists(persistence, verdict):
    assert set(judged(claim_tests.add_military_news, economy(persistence), 4)["verdict"]) == {verdict}


def test_a_sample_that_is_too_short_stays_listed():
    found = judged(claim_tests.add_military_news, economy(0.5, count=20), 4)
    assert found["test_verdict"].tolist() == ["not tested"] * 2
    assert found["note"].str.contains("too few").all()


def test_no_lag_or_lead_touches_the_years_left_out():
    data = samples(economy(0.4))["without 1941-45"]
    fit = LocalProjection(data, "y", "x", ["x", "y"], lags=4, horizon=7, leads=True).fit()
    # Each of the two stretches loses its first four and its last seven quarters.
    assert fit.responses.at[7, "nobs"] == 500 - 20 - 2 * (4 + 7)


@pytest.mark.parametrize(
    ("rejections", "origin", "verdict"), [(5, PAPER, "holds"), (4, PAPER, "contradicted"), (8, SIMULATED, "not tested")]
)
def test_more_than_half_of_all_eight_shocks_must_reject(rejections, origin, verdict):
    index = pd.MultiIndex.from_product([["ljung_box", "robust"], [40], SHOCKS], names=["test", "lags", "shock"])
    tests = pd.DataFrame({"p": np.where(np.arange(16) < rejections, 0.04, 0.06), "first": 1950, "last": 2000}, index)
    origins = ORIGINS | {"consolidations": origin}
    assert judged(claim_tests.add_serial_correlation, tests, origins, origins=origins).at[0, "verdict"] == verdict


def test_one_horizon_off_its_closed_form_is_enough_to_fail():
    paths = {WITH: [1, 2], WITHOUT: [1, 1], LEADS: [1, 1.01], NO_LEADS: [1, 1.97], "distributed lag": [1, 1]}
    curves = pd.concat([curve(pd.Series(path), "y", method) for method, path in paths.items()])
    found = judged(claim_tests.add_simulation, curves, 1000)
    assert found["test_verdict"].tolist() == ["holds", "contradicted", "holds"]


@pytest.mark.parametrize(("gap", "verdict"), [(-0.97, "holds"), (-0.99, "contradicted")])
def test_the_band_is_that_of_the_response_without_leads(gap, verdict):
    def responses(variable):
        plain = pd.DataFrame({"coef": [0.0, 0.0], "se": 0.5, "nobs": 100})
        return pd.concat([curve(plain, variable, NO_LEADS), curve(plain.assign(coef=[0, gap], se=9), variable, LEADS)])

    data = economy(0.0).rename(columns={"y": "level", "g": "growth"})
    curves = {"taxes": responses("level"), "spending": responses("y")}
    assert judged(claim_tests.add_taxes, data, curves, Taxes()).at[0, "verdict"] == verdict


def test_without_the_tax_changes_their_claim_is_not_tested():
    assert judged(claim_tests.add_taxes, None, {}, Taxes(), origins={})["verdict"].tolist() == ["not tested"]
