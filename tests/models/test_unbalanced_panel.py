"""The panel VAR with firms that enter and leave, on simulated data."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from models.convention import assert_follows_the_convention
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_breusch_godfrey

from benchmarks.simulated_panel import OWN_LAG, simulated_panel
from macrofin import PanelVAR, Shock
from macrofin.errors import ConfigError, DataError, DataWarning, InstabilityWarning, ShortSampleError

FULL = simulated_panel(7, 150, sectors=2, series=1) | {"lags": 2, "common_lags": 1, "macro_lags": 1}
DATA = FULL | {"returns": FULL["returns"].copy(), "volatility": FULL["volatility"].copy()}
DATA["returns"].loc[:39, "F0"] = np.nan  # enters
DATA["returns"].loc[110:, "F1"] = np.nan  # leaves
DATA["volatility"].loc[70:72, "F2"] = np.nan  # pauses
DATA["returns"].loc[140:, "F3"] = np.nan  # leaves F5 alone in its sector
DATA["returns"].loc[15:, "F4"] = np.nan  # too short
FITTED = ["F0", "F1", "F2", "F3", "F5", "F6"]


@pytest.fixture(scope="module")
def fit():
    with pytest.warns(DataWarning, match="1 of 7 firms.*'F4': 13 complete periods of the 25 needed"):
        return PanelVAR(**DATA).fit()


def statsmodels_fit(firm, equation, extra=None):
    present = DATA["returns"].notna() & DATA["volatility"].notna()
    frames = {"return": DATA["returns"].where(present), "volatility": DATA["volatility"].where(present)}
    columns = {"constant": 1.0, "d0, lag 0": DATA["macro"]["d0"], "d0, lag 1": DATA["macro"]["d0"].shift()}
    for name, frame in frames.items():
        columns |= {f"own {name}, lag {lag}": frame[firm].shift(lag) for lag in (1, 2)}
        for sector in (0, 1):
            weights = present * DATA["weights"] * (DATA["sectors"] == sector) * (frame.columns != firm)
            average = (frame * weights).sum(axis=1) / weights.sum(axis=1)
            columns |= {f"sector {sector} {name}, lag {lag}": average.shift(lag) for lag in (0, 1)}
    if extra:
        columns[extra] = frames[extra][firm]
    return sm.OLS(frames[equation][firm], pd.DataFrame(columns), missing="drop").fit()


@pytest.mark.parametrize("equation", ["return", "volatility"])
@pytest.mark.parametrize("firm", FITTED)
def test_each_firm_equals_statsmodels(fit, firm, equation):
    theirs = statsmodels_fit(firm, equation)
    names = fit.params.columns
    assert_allclose(fit.params.loc[firm, equation], theirs.params[names], rtol=1e-8)
    assert_allclose(fit.residuals[firm, equation], theirs.resid.reindex(fit.residuals.index), atol=1e-10)
    # Rows of zeros keep the calendar across a gap, and change no estimate.
    design = theirs.model.data.orig_exog.reindex(range(150), fill_value=0.0)
    outcome = theirs.model.data.orig_endog.reindex(range(150), fill_value=0.0)
    padded = sm.OLS(outcome, design).fit(cov_type="HAC", cov_kwds={"maxlags": 3})
    assert_allclose(fit.std_errors.loc[firm, equation], padded.bse[names], rtol=1e-8)
    own = names.str.startswith(f"own {equation}").astype(float)
    persistence = padded.t_test(pd.Series(own, names)[design.columns].to_numpy())
    ours = [frame.at[(firm, equation), "lambda"] for frame in fit.long_run_by_firm]
    assert_allclose(ours, [persistence.effect.item(), persistence.sd.item()], rtol=1e-8)


def test_the_mean_group_equals_statsmodels(fit):
    fits = [statsmodels_fit(firm, "return") for firm in FITTED]
    params = pd.DataFrame([each.params for each in fits])[fit.params.columns]
    assert_allclose(fit.tidy().loc["return", "estimate"], params.mean())
    assert_allclose(fit.tidy().loc["return", "std_error"], params.std() / np.sqrt(len(FITTED)))
    assert fit.nobs == sum(each.nobs for each in fits)
    assert list(fit.left_out.index) == ["F4"]
    slopes = [statsmodels_fit(firm, "return", "volatility").params["volatility"] for firm in FITTED]
    assert_allclose(fit.feedback().loc[("firm", 0), "mean"], np.mean(slopes))
    expected = acorr_breusch_godfrey(fits[0], 4, result_object=False)[2:]
    assert_allclose(fit.serial_correlation(4).loc["F0", "return"], expected)


def test_known_dynamics_are_recovered_when_firms_enter_and_leave():
    data = simulated_panel(60, 400, sectors=2, series=1)
    rng = np.random.default_rng(1)
    for firm in data["returns"].columns[10:]:
        data["returns"].loc[: rng.integers(100), firm] = np.nan
        data["returns"].loc[rng.integers(300, 400) :, firm] = np.nan
    means = PanelVAR(**data, lags=1, common_lags=1).fit().tidy()["estimate"].unstack()
    assert_allclose(means[["own return, lag 1", "own volatility, lag 1"]], OWN_LAG, atol=0.03)


def test_the_convention(fit):
    assert_follows_the_convention(fit)
    assert_follows_the_convention(PanelVAR(**FULL).fit())


def test_arguments_can_be_read_and_changed():
    model = PanelVAR(**FULL)
    before = model.fit()
    model.lags = 3
    assert "own return, lag 3" in model.fit().params
    assert (model.lags, before.model.lags) == (3, 2)


def test_what_needs_a_balanced_panel_says_so(fit):
    methods = [fit.impulse_response, fit.eigenvalues, fit.stability, fit.residual_correlations, fit.model.choose_lags]
    for method in methods:
        with pytest.raises(DataError, match=f"`{method.__name__}` needs a balanced panel"):
            method()
    with pytest.raises(DataError, match="`bootstrap` needs a balanced panel"):
        fit.bootstrap({"rise": Shock()})


def test_firms_that_cannot_be_fitted_are_named():
    dummy = pd.DataFrame({"crash": np.arange(150) == 20})
    with pytest.warns(DataWarning, match="'F0': 'crash' does not vary"):
        PanelVAR(**DATA, deterministic=dummy).fit()
    with pytest.raises(ShortSampleError, match="needs two firms"):
        PanelVAR(**DATA).fit(min_periods=149)
    with pytest.raises(ConfigError, match="at least 17"):
        PanelVAR(**DATA).fit(min_periods=5)
    with pytest.raises(DataError, match="'F0' is missing or infinite"):
        PanelVAR(**DATA | {"returns": DATA["returns"].fillna(np.inf)})
    with pytest.raises(DataError, match="'F6' has returns but no column"):
        PanelVAR(**DATA | {"volatility": DATA["volatility"].drop(columns="F6")})


def test_explosive_responses_warn():
    growing = FULL["volatility"].add(1.05 ** np.arange(150), axis=0)
    with pytest.warns(InstabilityWarning, match="explosive"):
        PanelVAR(**FULL | {"volatility": growing}).fit().impulse_response()
