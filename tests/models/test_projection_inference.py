"""Lag augmentation, joint bands, the bias correction, weak instruments and the test of leads."""

import dataclasses
import json
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose
from scipy import stats

from benchmarks import projection_coverage as coverage
from benchmarks.projection_coverage import mean_of, simulated
from macrofin import LocalProjection
from macrofin.errors import ConfigError, TimeIndexError, WeakInstrumentWarning
from macrofin.models.projections.joint import largest_ratios
from support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::macrofin.errors.WeakInstrumentWarning")
LOCALPROJ = json.loads((ROOT / "tests/models/localproj_answers.json").read_text())  # by tools/localproj_answers.py


@pytest.fixture(scope="module")
def taxes():
    raw = pd.read_csv(ROOT / "data/bundled/romer_romer_2010.csv")
    columns = {"y": 100 * np.log(raw["gdp"]), "x": raw["rr_exog"], "g": 100 * raw["defic"] / raw["nomgdp"]}
    return pd.DataFrame(columns).dropna()


def sample(kind="series", seed=0, **options):
    return simulated(np.random.default_rng(seed), kind, **options)


def assert_equals_localproj(fit, name, rtol=1e-6):
    assert_allclose(fit.params, LOCALPROJ[name]["coef"], rtol=rtol)
    assert_allclose(fit.std_errors, LOCALPROJ[name]["se"], rtol=rtol)


@pytest.mark.parametrize("kind", coverage.KINDS)
def test_the_convention(kind):
    fit = LocalProjection(sample(kind), "y", "x", "y", 1, 3, **coverage.OPTIONS.get(kind, {})).fit(small_sample=True)
    assert_follows_the_convention(fit)
    assert_allclose(fit.conf_int(0.9), fit.bands(0.9)[["lower", "upper"]])
    assert_allclose(fit.tidy()["p_value"], fit.responses["p"])


def test_a_changed_argument_takes_effect_and_spares_earlier_results():
    model = LocalProjection(sample(), "y", "x", "y", 1, 3)
    before = model.fit()
    covariance = before.joint_covariance()
    model.lags = 8
    assert model.fit().nobs == before.nobs - 7
    assert before.joint_covariance().equals(covariance)
    assert dataclasses.replace(model, lags=1).fit().params.equals(before.params)
    with pytest.raises(AttributeError, match="Did you mean 'lags'"):
        model.lag = 2


def test_lag_augmentation_and_the_bias_correction_equal_localproj(taxes):
    model = LocalProjection(taxes, "y", "x", lags=2, horizon=6, lag_augmentation=True)
    assert_equals_localproj(model.fit(), "augmented")
    assert_equals_localproj(model.fit(bias_correction=True), "corrected")


def test_instruments_equal_localproj(taxes):
    fit = LocalProjection(taxes, "y", "g", lags=2, horizon=6, instrument="x", lag_augmentation=True).fit()
    assert_equals_localproj(fit, "instrumented", rtol=1e-5)  # its two-stage fit loses digits on a trending outcome
    assert_allclose(fit.effective_f()["effective_f"], LOCALPROJ["instrumented"]["f"], rtol=1e-6)


@pytest.mark.parametrize("kind", ["hc1", "newey-west"])
def test_joint_inference_equals_localproj_on_a_common_sample(taxes, kind):
    data = taxes.assign(common=taxes["y"].shift(-6).notna())
    fit = LocalProjection(data, "y", "x", ["y", "x"], 3, 6, sample="common").fit(kind, 4, small_sample=True)
    wald = fit.params @ np.linalg.solve(fit.joint_covariance(), fit.params)
    assert_allclose(wald, LOCALPROJ[kind]["wald"], rtol=1e-6)
    ratios = (fit.bands(0.9, simultaneous=True)["upper"] - fit.params) / fit.std_errors
    as_normal = stats.norm.ppf(stats.t.cdf(ratios, fit.nobs - 8))
    assert_allclose(as_normal, LOCALPROJ[kind]["sup_t"], atol=0.02)


@pytest.mark.parametrize("by", ["unit", "time"])
def test_joint_covariance_of_a_ragged_panel_equals_one_stacked_regression(by):
    data = sample("panel", periods=40).rename_axis(["unit", "time"])
    data["y"] = data["y"].mask(np.random.default_rng(1).random(len(data)) < 0.1)
    model = LocalProjection(data, "y", "x", horizon=2)
    fit = model.fit("clustered") if by == "unit" else model.fit("driscoll-kraay", 0)
    parts = [data.assign(y=data.groupby("unit")["y"].shift(-h), h=h) for h in range(3)]
    stacked = pd.concat(parts).dropna().reset_index()
    slopes = pd.get_dummies(stacked["h"]).mul(stacked["x"], axis=0)
    effects = pd.get_dummies(stacked["h"] * 100 + stacked["unit"])
    options = {"groups": stacked[by], "use_correction": False}
    theirs = sm.OLS(stacked["y"].to_numpy(), np.hstack([slopes, effects])).fit(cov_type="cluster", cov_kwds=options)
    assert_allclose(fit.joint_covariance(), theirs.cov_params()[:3, :3], rtol=1e-8)


def test_sup_t_is_sidak_for_independent_responses_and_ignores_exact_ones():
    draws = largest_ratios(np.diag([1.0, 4.0, 9.0, 1e-32]))
    assert_allclose(np.quantile(draws, 0.9), stats.norm.ppf((1 + 0.9 ** (1 / 3)) / 2), atol=0.02)


def test_effective_f_follows_its_definition():
    data = sample("instrument", strength=0.3)
    data["other"] = 5 * data["other"] * (1 + data["z"] ** 2)
    fit = LocalProjection(data, "y", "x", horizon=0, instrument=["z", "other"]).fit(bandwidth=2)
    centred = data[["z", "other"]] - data[["z", "other"]].mean()
    orthonormal, _ = np.linalg.qr(centred)
    first = sm.OLS(data["x"].to_numpy(), sm.add_constant(orthonormal)).fit(cov_type="HAC", cov_kwds={"maxlags": 2})
    expected = np.sum(first.params[1:] ** 2) / np.sum(first.bse[1:] ** 2)
    assert_allclose(fit.effective_f()["effective_f"], expected)
    assert stats.ncx2.ppf(0.95, 2, 20) / 2 < fit.effective_f()["critical_value"][0] < stats.ncx2.ppf(0.95, 1, 10)


def test_one_instrument_has_the_known_critical_values():
    fit = LocalProjection(sample("instrument"), "y", "x", horizon=0, instrument="z").fit()
    found = [fit.effective_f(tolerance)["critical_value"][0] for tolerance in (0.05, 0.1, 0.2)]
    assert_allclose(found, [37.42, 23.11, 15.06], atol=0.005)


def test_only_weak_instruments_warn():
    with pytest.warns(WeakInstrumentWarning, match="anderson_rubin"):
        LocalProjection(sample("instrument", strength=0.1), "y", "x", horizon=1, instrument="z").fit()
    with warnings.catch_warnings(action="error"):
        LocalProjection(sample("instrument"), "y", "x", horizon=1, instrument="z").fit()


def anderson_rubin_p(data, names, slope):
    fit = sm.OLS(data["y"] - slope * data["x"], sm.add_constant(data[names])).fit(cov_type="HC1")
    return fit.f_test(np.eye(len(names) + 1)[1:]).pvalue


@pytest.mark.parametrize("names", [["z"], ["z", "other"]], ids=str)
def test_anderson_rubin_sets_invert_the_test_of_statsmodels(names):
    shapes = set()
    for seed in range(16):
        data = sample("instrument", seed, periods=80, root=0.0, strength=0.15)
        sets = LocalProjection(data, "y", "x", horizon=0, instrument=names).fit("hc1").anderson_rubin(0.9)
        shapes |= set(sets["shape"])
        ends = sets[["lower", "upper"]].to_numpy().ravel()
        for end in ends[np.isfinite(ends)]:
            assert_allclose(anderson_rubin_p(data, names, end), 0.1, rtol=1e-6)
        for slope in (-1e4, -2, 0, 1, 1.5, 2, 4, 1e4):
            inside = ((sets["lower"] <= slope) & (slope <= sets["upper"])).any()
            assert inside == (anderson_rubin_p(data, names, slope) >= 0.1)
    assert shapes >= {"bounded", "split", "unbounded"}


def test_anderson_rubin_at_the_edges():
    data = sample("instrument", root=0.0)

    def sets(data, outcome="y", instrument="z"):
        fit = LocalProjection(data, outcome, "x", horizon=0, instrument=instrument).fit("hc1")
        return fit.anderson_rubin(), fit.bands()

    limits = ["lower", "upper"]
    assert sets(data.assign(y=data["y"] + 5 * data["other"]), instrument=["z", "other"])[0]["shape"][0] == "empty"
    assert_allclose(sets(data, outcome="x")[0][limits], 1.0)
    own, usual = sets(data, instrument="x")
    assert_allclose(own[limits], usual[limits], rtol=1e-6)
    rescaled = data.assign(y=1e8 * data["y"], z=1e-6 * data["z"])
    assert_allclose(sets(rescaled)[0][limits], 1e8 * sets(data)[0][limits], rtol=1e-8)


@pytest.mark.parametrize(("kind", "options"), [("panel", {}), ("series", {"state": "s", "only_state": 1})])
def test_anderson_rubin_ends_are_where_the_reduced_form_is_just_significant(kind, options):
    data = sample(kind)
    data["z"] += data["other"]
    fit = LocalProjection(data, "y", "x", horizon=0, instrument="z", **options).fit(small_sample=True)
    for end in fit.anderson_rubin(0.9).loc[0, ["lower", "upper"]]:
        reduced = LocalProjection(data.assign(y=data["y"] - end * data["x"]), "y", "z", horizon=0, **options)
        assert_allclose(reduced.fit(small_sample=True).responses["p"], 0.1, rtol=1e-6)


def test_the_test_of_leads_equals_one_stacked_regression():
    data = sample(persistence=0.3)
    test = LocalProjection(data, "y", "x", horizon=1).fit(bandwidth=0).test_leads()
    rows = data.assign(y=data["y"].shift(-1), lead=data["x"].shift(-1), one=1.0).dropna()
    short = rows[["x", "one"]].to_numpy()
    design = np.block([[rows[["x", "one", "lead"]].to_numpy(), 0 * short], [np.zeros((len(rows), 3)), short]])
    options = {"groups": np.tile(rows.index, 2), "use_correction": False}
    theirs = sm.OLS(np.tile(rows["y"], 2), design).fit(cov_type="cluster", cov_kwds=options).t_test([1, 0, 0, -1, 0])
    assert_allclose(test.by_horizon.loc[1, ["difference", "se"]], [theirs.effect.item(), theirs.sd.item()])
    assert_allclose(test.joint["p"], test.by_horizon["p"], atol=0.005)


def test_the_test_of_leads_is_the_same_from_either_fit():
    data = sample(persistence=0.3)
    fits = [LocalProjection(data, "y", "x", "y", 1, 4, leads, state="s").fit() for leads in (True, False)]
    tables = [fit.test_leads().by_horizon for fit in fits]
    assert tables[0].equals(tables[1])
    assert_allclose(tables[0]["difference"], (fits[0].params - fits[1].params).drop(0, level="horizon"))


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("panel", {}, "panels"),
        ("series", {"state": "s"}, "a state"),
        ("instrument", {"instrument": "z"}, "instruments"),
        ("series", {"leads": True}, "leads"),
        ("series", {"lags": 0}, "lagged `controls`"),
    ],
)
def test_the_bias_correction_names_what_it_does_not_support(kind, options, message):
    with pytest.raises(ConfigError, match=message):
        LocalProjection(sample(kind), "y", "x", "y", horizon=2, **options).fit(bias_correction=True)


def test_other_unsupported_cases_are_named():
    data = sample("instrument")
    with pytest.raises(TimeIndexError, match="without gaps"):
        LocalProjection(data.drop(200), "y", "x", "y").fit(bias_correction=True)
    with pytest.raises(ConfigError, match="does not support leads"):
        LocalProjection(data, "y", "x", leads=True, lag_augmentation=True)
    cases = {
        "needs an `instrument`": {},
        "only_state=1": {"instrument": "z", "state": "s"},
        "each lead": {"instrument": "z", "leads": True},
    }
    for message, options in cases.items():
        fit = LocalProjection(data, "y", "x", horizon=1, **options).fit()
        for method in (fit.effective_f, fit.anderson_rubin):
            with pytest.raises(ConfigError, match=message):
                method()


# Small versions of benchmarks/projection_coverage.py.


@pytest.mark.slow
def test_only_simultaneous_bands_cover_the_path():
    found = mean_of(coverage.bands, 100)
    assert 0.78 <= found["augmented, last horizon"] <= 0.97
    assert 0.78 <= found["augmented, path by sup-t"] <= 0.97
    assert found["augmented, path by pointwise"] < 0.72


def test_the_correction_removes_a_part_of_the_bias():
    found = mean_of(coverage.bias, 100)
    assert found["OLS, bias"] < -0.1
    assert abs(found["corrected, bias"]) < 0.75 * abs(found["OLS, bias"])


def test_anderson_rubin_covers_where_the_usual_band_fails():
    found = mean_of(partial(coverage.instruments, strength=0.02), 150)
    assert 0.83 <= found["Anderson-Rubin"] <= 0.97
    assert found["usual"] < 0.83


@pytest.mark.slow
def test_size_and_power_of_the_test_of_leads():
    assert mean_of(coverage.leads, 100).between(0.02, 0.22).all()
    assert mean_of(partial(coverage.leads, persistence=0.4), 20)["jointly"] > 0.8
