import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from linearmodels import IV2SLS, PanelOLS
from numpy.testing import assert_allclose
from scipy import stats

from macrofin import LocalProjection
from macrofin.errors import CollinearityError, ConfigError, ConstantSeriesError, DataError, ShortSampleError

H = 3


@pytest.fixture(scope="module")
def series():
    rng = np.random.default_rng(0)
    data = pd.DataFrame(rng.standard_normal((240, 3)), pd.date_range("1990-01", periods=240, freq="MS"), [*"xyz"])
    data["z"] += 0.5 * data["z"].shift(fill_value=0)
    data["x"] += data["z"]
    return data.assign(y=data["y"] + data["x"].rolling(3, min_periods=1).sum(), s=1.0 * (rng.uniform(size=240) < 0.4))


@pytest.fixture(scope="module")
def panel():
    rng = np.random.default_rng(1)
    index = pd.MultiIndex.from_product([list("abcdefgh"), range(1980, 2020)], names=["unit", "year"])
    data = pd.DataFrame(rng.standard_normal((len(index), 2)), index, [*"xy"])
    return data.mask(rng.uniform(size=data.shape) < 0.03)


def shifted(column, periods):
    return pd.concat({f"{column.name}{k:+}": column.shift(-k) for k in periods}, axis=1)


@pytest.mark.parametrize(
    ("options", "theirs"),
    [
        ({}, {"cov_type": "HAC", "cov_kwds": {"maxlags": H + 1}}),
        (
            {"bandwidth": 7, "small_sample": True},
            {"cov_type": "HAC", "cov_kwds": {"maxlags": 7, "use_correction": True}, "use_t": True},
        ),
        ({"covariance": "hc1"}, {"cov_type": "HC1", "use_t": True}),
    ],
)
def test_time_series_equals_statsmodels(series, options, theirs):
    x = pd.concat([shifted(series.x, range(-2, H + 1)), shifted(series.y, [-1, -2])], axis=1)
    fit = sm.OLS(series.y.shift(-H), sm.add_constant(x), missing="drop").fit(**theirs)
    ours = LocalProjection(series, "y", "x", ["y", "x"], 2, H, leads=True).fit(**options).bands(0.9).loc[H]
    expected = [fit.params["x+0"], fit.bse["x+0"], fit.pvalues["x+0"], fit.conf_int(0.1).at["x+0", 0], fit.nobs]
    assert_allclose(ours[["coef", "se", "p", "lower", "nobs"]], expected, rtol=1e-8)


@pytest.mark.parametrize("leads", [False, True, "instrument"])
def test_instruments_equal_linearmodels(series, leads):
    steps = range(H + 1) if leads is True else [0]
    parts = [
        series.y.shift(-H).rename("left"),
        shifted(series.y, [-1]).assign(one=1.0),
        shifted(series.x, steps),
        shifted(series.z, steps),
    ]
    if leads == "instrument":
        parts[1] = parts[1].join(shifted(series.z, range(1, H + 1)))
    rows = pd.concat(parts, axis=1).dropna().index
    fit = IV2SLS(*(part.loc[rows] for part in parts)).fit(cov_type="kernel", bandwidth=H + 1)
    ours = LocalProjection(series, "y", "x", "y", 1, H, leads, "z").fit().responses.loc[H]
    assert_allclose(ours[["coef", "se"]], [fit.params["x+0"], fit.std_errors["x+0"]], rtol=1e-8)
    if leads is not True:
        assert_allclose(ours["first_stage_f"], fit.first_stage.diagnostics.at["x+0", "f.stat"], rtol=1e-8)
        return
    others = IV2SLS(
        parts[2].loc[rows, "x+0"], parts[1].loc[rows], parts[2].loc[rows].iloc[:, 1:], parts[3].loc[rows]
    ).fit()
    first = sm.OLS(others.resids, parts[3].join(parts[1]).loc[rows]).fit(cov_type="HAC", cov_kwds={"maxlags": H + 1})
    assert_allclose(ours["first_stage_f"], first.wald_test(np.eye(H + 1, H + 3), scalar=True).statistic, rtol=1e-8)


def test_each_state_equals_a_fit_on_its_own_dates(series):
    fit = LocalProjection(series, "y", "x", "y", 2, H, leads=True, state="s").fit()
    for state in (0, 1):
        alone = LocalProjection(
            series.assign(used=series.s.shift() == state), "y", "x", "y", 2, H, leads=True, sample="used"
        ).fit()
        assert_allclose(fit.responses.loc[f"x, s={state}", ["coef", "se"]], alone.responses[["coef", "se"]], rtol=1e-8)


@pytest.mark.parametrize("effects", ["unit", "time", "both"])
@pytest.mark.parametrize("covariance", ["clustered", "driscoll-kraay"])
def test_unbalanced_panel_equals_linearmodels(panel, effects, covariance):
    y, x = panel.groupby("unit")["y"], panel.groupby("unit")["x"]
    rows = pd.DataFrame({"left": y.shift(-1) + panel.y, "x": panel.x, "next": x.shift(-1), "lag": y.shift()}).dropna()
    model = PanelOLS(rows["left"], rows.iloc[:, 1:], entity_effects=effects != "time", time_effects=effects != "unit")
    kind = (
        {"cov_type": "clustered", "cluster_entity": True}
        if covariance == "clustered"
        else {"cov_type": "kernel", "bandwidth": 3}
    )
    fit = model.fit(**kind, debiased=False, auto_df=False, count_effects=False)
    ours = LocalProjection(panel, "y", "x", "y", 1, 1, True, transform="sum", effects=effects)
    assert_allclose(
        ours.fit(covariance, 3).responses.loc[1, ["coef", "se"]], [fit.params["x"], fit.std_errors["x"]], rtol=1e-8
    )
    groups = rows.index.unique(0 if covariance == "clustered" else 1).size
    error = fit.std_errors["x"] * np.sqrt(groups / (groups - 1) * (len(rows) - 1) / (len(rows) - 4))
    p = 2 * stats.t.sf(abs(fit.params["x"]) / error, groups - 1)
    assert_allclose(ours.fit(covariance, 3, small_sample=True).responses.loc[1, ["se", "p"]], [error, p], rtol=1e-8)


@given(st.integers(0, 10_000))
def test_absent_rows_are_missing_rows_in_any_order(panel, seed):
    rng = np.random.default_rng(seed)
    absent = rng.uniform(size=len(panel)) < 0.1
    short = panel[~absent].sample(frac=1, random_state=seed).reset_index("unit")
    blanked = panel.mul(np.where(absent, np.nan, 1), axis=0)
    first, second = (
        LocalProjection(d, "y", "x", "y", 1, 2, True, unit="unit").fit().responses for d in (short, blanked)
    )
    assert_allclose(first, second, rtol=1e-9)


def test_which_index_level_holds_the_units(panel):
    numbered = panel.rename(index=ord, level="unit")
    expected = LocalProjection(panel, "y", "x", "y", 1, 2).fit().responses
    for data, unit in (
        (numbered.rename_axis(["unit", None]), None),
        (numbered.rename_axis([None, None]), None),
        (numbered.swaplevel(), "unit"),
    ):
        assert_allclose(LocalProjection(data, "y", "x", "y", 1, 2, unit=unit).fit().responses, expected)
    with pytest.raises(ConfigError, match="no level 'country'"):
        LocalProjection(numbered.swaplevel(), "y", "x", unit="country")


@pytest.mark.parametrize("frequency", ["MS", "ME", "QE", "YS", "W-FRI"])
def test_lags_follow_the_calendar(series, frequency):
    dated = series.set_axis(pd.date_range("1800-01", periods=240, freq=frequency)).drop(columns="s")
    with_gap, numbered = dated.drop(dated.index[100]), dated.reset_index(drop=True).drop(100)
    first, second = (LocalProjection(data, "y", "x", "y", 2, 2).fit().responses for data in (with_gap, numbered))
    assert_allclose(first, second)
    assert first.at[0, "nobs"] == 240 - 2 - 3


def test_bad_input_is_a_named_error(series):
    with pytest.raises(ConfigError, match="no column 'xx'"):
        LocalProjection(series, "y", "xx")
    with pytest.raises(ConstantSeriesError):
        LocalProjection(series.assign(x=1.0), "y", "x")
    with pytest.raises(CollinearityError, match="lag 1 of z"):
        LocalProjection(series.assign(z=2 * series.y), "y", "x", ["y", "z"]).fit()
    with pytest.raises(ShortSampleError, match="horizon 5"):
        LocalProjection(series[:15], "y", "x", "y", 4).fit()
    with pytest.raises(DataError, match="several rows for 1990-01-01"):
        LocalProjection(pd.concat([series, series]), "y", "x")


def test_summary_and_plot(series):
    fit = LocalProjection(series, "y", "x", horizon=4).fit()
    assert f"{fit.responses.at[4, 'coef']:.5g}" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[0].get_ydata(), fit.responses["coef"])
