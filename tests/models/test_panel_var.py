from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_breusch_godfrey, breaks_cusumolsresid

from benchmarks.simulated_panel import MACRO_EFFECT, OWN_LAG, OWN_SECTOR, simulated_panel
from macrofin import PanelVAR, Shock
from macrofin.errors import CollinearityError, ConfigError, DataError, ShortSampleError
from macrofin.models.panel_var.factors import bai_ng
from macrofin.models.panel_var.system import System

DATA = simulated_panel(7, 150, sectors=2, series=2)
FIRMS, SIZE = list(DATA["sectors"].index), 16


@pytest.fixture(scope="module", params=[(2, 2, 2), (3, 1, 2), (1, 2, 3)], ids=str)
def fit(request):
    p, q, g = request.param
    return PanelVAR(**DATA, lags=p, common_lags=q, macro_lags=g).fit()


def link(firm, sector):
    """The weights of a sector's average as this firm sees it."""
    weights = DATA["weights"].where((DATA["sectors"] == sector) & (DATA["weights"].index != firm), 0.0)
    return weights / weights.sum()


def statsmodels_fit(fit, firm, equation, extra=None):
    frames, structure = {"return": DATA["returns"], "volatility": DATA["volatility"]}, fit.structure
    columns = {
        f"own {v}, lag {k}": frame[firm].shift(k) for v, frame in frames.items() for k in range(1, structure.p + 1)
    }
    for lag in range(structure.q + 1):
        columns |= {
            f"sector {s} {v}, lag {lag}": (frame @ link(firm, s)).shift(lag)
            for s in (0, 1)
            for v, frame in frames.items()
        }
        columns |= {f"{name}, lag {lag}": values.shift(lag) for name, values in DATA["macro"].items()}
    design = pd.DataFrame(columns | ({extra: frames[extra][firm]} if extra else {})).assign(constant=1.0)
    return sm.OLS(frames[equation][firm][structure.start :], design[structure.start :]).fit(
        cov_type="HAC", cov_kwds={"maxlags": 3}
    )


@pytest.mark.parametrize("equation", ["return", "volatility"])
def test_a_firm_equals_statsmodels(fit, equation):
    key, theirs = ("F3", equation), statsmodels_fit(fit, "F3", equation)
    assert_allclose(fit.params.loc[key], theirs.params[fit.params.columns], rtol=1e-8)
    assert_allclose(fit.std_errors.loc[key], theirs.bse[fit.params.columns], rtol=1e-8)
    assert_allclose(fit.residuals[key], theirs.resid, atol=1e-10)
    assert_allclose(
        fit.serial_correlation(4).loc[key], acorr_breusch_godfrey(theirs, 4, result_object=False)[2:], rtol=1e-8
    )

    scores, x = theirs.model.exog * theirs.resid.to_numpy()[:, None], theirs.model.exog
    matrices = np.mean(theirs.resid**2) * x.T @ x, scores.T @ scores
    nyblom = [np.mean([s @ np.linalg.solve(v, s) for s in scores.cumsum(axis=0)]) for v in matrices]
    assert_allclose(fit.stability().loc[key].iloc[:3], [*nyblom, breaks_cusumolsresid(theirs.resid)[0]], rtol=1e-8)

    def long_run(params):
        return params.filter(like="d0").sum() / (1 - params.filter(like=f"own {equation}").sum())

    gradient = np.array([long_run(theirs.params + 1e-20j * step).imag * 1e20 for step in np.eye(len(theirs.params))])
    ours = [frame.at[key, "d0"] for frame in fit.long_run_by_firm]
    assert_allclose(ours, [long_run(theirs.params), np.sqrt(gradient @ theirs.cov_params() @ gradient)], rtol=1e-8)


def test_feedback_equals_regressions_that_include_the_firms_volatility(fit):
    params = pd.DataFrame([statsmodels_fit(fit, firm, "return", "volatility").params for firm in FIRMS])
    market = params["sector 0 volatility, lag 1"] + params["sector 1 volatility, lag 1"]
    expected = [
        [own.mean(), own.std() / np.sqrt(7)] for own in (params["volatility"], params["own volatility, lag 1"], market)
    ]
    assert_allclose(fit.feedback().loc[[("firm", 0), ("firm", 1), ("market", 1)], ["mean", "se"]], expected, rtol=1e-8)


def dense_system(fit):
    """Λ_1.. and C of the paper's appendix A.2."""
    structure, macro = fit.structure, fit.estimates.macro_params[:, 1:]
    blocks = np.zeros((structure.start + 1, SIZE, SIZE))
    for i, firm in enumerate(FIRMS):
        rows, params = slice(2 * i, 2 * i + 2), fit.params.loc[firm]
        for lag in range(1, structure.p + 1):
            blocks[lag, rows, rows] += params.filter(regex=f"own .*lag {lag}").to_numpy()
        for lag in range(structure.q + 1):
            blocks[lag, rows, 14:] = params.filter(regex=f"^d.*lag {lag}").to_numpy()
            for sector in (0, 1):
                blocks[lag, rows, :14] += params.filter(regex=f"sector {sector}.*lag {lag}").to_numpy() @ np.kron(
                    link(firm, sector), np.eye(2)
                )
    averaging = np.kron([link(None, sector) for sector in (0, 1)], np.eye(2))
    for lag in range(structure.g):
        blocks[lag + 1, 14:, :14] = macro[:, 4 * lag : 4 * lag + 4] @ averaging
        blocks[lag + 1, 14:, 14:] = macro[:, 4 * structure.g + 2 * lag :][:, :2]
    impact = np.linalg.inv(np.eye(SIZE) - blocks[0])
    return impact @ blocks[1:], impact


@pytest.mark.parametrize(
    "shock", [Shock(sign=-1), Shock("volatility", firm="F2"), Shock(industry="1"), Shock("d1")], ids=str
)
def test_structured_solution_equals_the_dense_formulas(fit, shock):
    lags, impact = dense_system(fit)
    companion = np.vstack([np.hstack(lags), np.eye(SIZE * (len(lags) - 1), SIZE * len(lags))])
    assert_allclose(np.abs(fit.eigenvalues())[:20], np.sort(np.abs(np.linalg.eigvals(companion)))[::-1][:20], rtol=1e-7)
    assert_allclose(np.abs(fit.system.eigenvalues(3)), np.abs(fit.eigenvalues()[:3]), rtol=1e-7)
    errors = np.hstack([fit.residuals, fit.estimates.macro_residuals])
    omega = errors.T @ errors / len(errors)
    omega[:14, 14:] = omega[14:, :14] = 0
    hit = DATA["weights"] * [
        shock.firm in (None, firm) and shock.industry in (None, str(s)) for firm, s in DATA["sectors"].items()
    ]
    g = shock.sign * np.append(
        np.kron(hit, [shock.variable == "return", shock.variable == "volatility"]), [0, shock.variable == "d1"]
    )
    dense = np.array(
        [np.linalg.matrix_power(companion, h)[:SIZE, :SIZE] @ impact @ omega @ g for h in range(7)]
    ) / np.sqrt(g @ omega @ g)
    ours = fit.impulse_response(**vars(shock), horizon=6, by_firm=True)
    assert_allclose(ours, dense[:, [*range(0, 14, 2), *range(1, 14, 2), 14, 15]], atol=1e-11)
    assert_allclose(
        fit.impulse_response(**vars(shock), horizon=6)["return", "0"], dense[:, :14:2] @ link(None, 0), atol=1e-11
    )


def test_the_residuals_give_back_the_data_and_a_shock_its_response(fit):
    errors, macro_errors = fit.estimates.residuals.copy(), fit.estimates.macro_residuals
    x, d = fit.system.simulate(fit.x, fit.d, errors, macro_errors)
    assert_allclose(x, fit.x, atol=1e-9)
    assert_allclose(d, fit.d, atol=1e-9)
    own = errors[:, 2, 0].copy()
    errors[20] += np.tensordot(own, errors, 1) / (own @ own) * np.sqrt(np.mean(own**2))
    gap = fit.system.simulate(fit.x, fit.d, errors, macro_errors)[0] - x
    assert_allclose(
        gap[fit.structure.start + 20 :][:25, :, 1],
        fit.impulse_response(firm="F2", by_firm=True)["volatility"],
        atol=1e-9,
    )


def test_known_parameters_and_lags_are_recovered():
    model = PanelVAR(**simulated_panel(200, 1500, sectors=1, series=1, seed=1), lags=1, common_lags=1, macro_lags=1)
    means = model.fit().params.groupby("equation").mean()
    assert_allclose(means.filter(like="own"), OWN_LAG, atol=0.01)
    total = np.linalg.solve(np.eye(2) - OWN_SECTOR, MACRO_EFFECT)
    assert_allclose(model.fit().impulse_response("d0").iloc[0, :2], total, rtol=0.08)
    assert (model.choose_lags(3, 2) == 1).all(axis=1).mean() > 0.7


def test_bootstrap_parts_join_to_the_whole_and_surround_the_estimate(fit):
    shocks = {"s": Shock()}
    whole = fit.bootstrap(shocks, 60, 3, stability_tests=True)
    parts = [fit.bootstrap(shocks, part, 3).responses for part in (range(25), range(25, 60))]
    pd.testing.assert_frame_equal(whole.responses, pd.concat(parts), check_exact=True)
    band = whole.bands(0.98).loc[("s", "return", "0", 0)]
    assert band["lower"] < fit.impulse_response().at[0, ("return", "0")] < band["upper"]
    assert (fit.stability() > whole.critical_values()).mean(axis=None) < 0.2


@pytest.mark.parametrize("root", [0.5, 0.995, 1.005, 3.0])
def test_stability_is_judged_near_the_unit_circle(fit, root):
    params = np.zeros_like(fit.estimates.params)
    params[:, 1, fit.structure.own[0, 1]] = np.linspace(0.1, root, 7)
    assert System(fit.structure, replace(fit.estimates, params=params)).is_stable() == (root < 1)


def test_residual_correlations_summary_and_plot(fit):
    own = fit.residuals.xs("return", axis=1, level=1)[FIRMS[1::2]].corr().to_numpy()
    assert_allclose(fit.residual_correlations().at["1", "return"], own[np.triu_indices(3, 1)].mean())
    assert "volatility on return" in fit.summary()
    assert_allclose(fit.plot().axes[0].lines[0].get_ydata(), fit.impulse_response(sign=-1)["return", "0"])


def test_bai_ng_finds_three_factors():
    rng = np.random.default_rng(0)
    panel = pd.DataFrame(
        rng.standard_normal((300, 3)) @ rng.standard_normal((3, 200)) + 2 * rng.standard_normal((300, 200))
    )
    assert bai_ng(panel, 8).drop("limit").tolist() == [3] * 6


def test_too_little_is_a_named_error():
    with pytest.raises(DataError, match="Sector '9' has one firm"):
        PanelVAR(**DATA | {"sectors": DATA["sectors"].mask(DATA["sectors"].index == "F0", 9)})
    with pytest.raises(DataError, match="volatility of 'F0' is missing or infinite in 5"):
        PanelVAR(**DATA | {"volatility": DATA["volatility"].drop(5)})
    with pytest.raises(ShortSampleError):
        PanelVAR(**DATA, common_lags=30).fit()
    with pytest.raises(CollinearityError, match="'twice, lag 0'"):
        PanelVAR(**DATA | {"macro": DATA["macro"].assign(twice=2 * DATA["macro"]["d0"])}).fit()
    with pytest.raises(ConfigError, match="no firm or industry 'G1'"):
        PanelVAR(**DATA).fit().impulse_response(firm="G1")
