"""Against published numbers, closed forms and an independent calculation on the same files."""

import shutil

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin import LocalProjection
from macrofin.models.regression import serial_correlation as serial
from macrofin.models.regression.distributed_lags import varx_responses
from macrofin.readers.shock_files import read_shock_file
from macrofin.readers.source import Source
from macrofin.studies.persistent_shocks.data.shock_series import shock_of, spending_variables, tax_variables
from macrofin.studies.persistent_shocks.estimation import fiscal, spending
from macrofin.studies.persistent_shocks.estimation.curves import select
from macrofin.studies.persistent_shocks.exhibits.multipliers import published_values
from macrofin.studies.persistent_shocks.simulation import process as simulations
from macrofin.studies.persistent_shocks.simulation.panel import simulated_consolidations
from macrofin.studies.persistent_shocks.study import inputs
from support import BUNDLED, ROOT, Project, compile_latex, public_file, settings

SETTINGS = settings("persistent_shocks")
WITHOUT, WITH = [1.5, 2.35, 2.115, 1.9035, 1.7132, 1.5418], [1.5, 2.65, 2.645, 2.4325, 2.1997, 1.9818]


def real(name):
    supply = inputs({})[name].public
    return read_shock_file(name, Source(public_file(f"persistent_shocks/{supply.files}"), **supply.options))


@pytest.fixture(scope="module")
def bundled_spending():
    return spending_variables(read_shock_file("spending", Source(BUNDLED / "ramey_zubairy_2018.csv")), 6.5)


def test_every_published_multiplier():
    multipliers = spending.one_step_multipliers(spending_variables(real("spending"), 6.5), SETTINGS["spending"])
    published = pd.read_csv(ROOT / "data/published/persistent_shocks.csv").query("exhibit.str.contains('one-step')")
    both = published.merge(published_values({"multipliers": multipliers}, {}), on=list(published)[:4])
    assert both["exhibit"].str.contains("news").sum() == 294 and len(both) == 588
    assert_allclose(both["value_y"], both["value_x"], atol=1e-4, rtol=0)


def test_bundled_multipliers_to_three_decimals(bundled_spending):
    found = spending.one_step_multipliers(bundled_spending, SETTINGS["spending"]).query(
        "shock == 'news shock' and horizon in (7, 15)"
    )
    plain = found.query("method == 'no leads' and state != 'difference'")
    assert_allclose(plain["coef"], [0.6637, 0.7134, 0.6029, 0.6820, 0.5949, 0.6683], atol=2e-4)
    assert_allclose(plain["se"], [0.0671, 0.0436, 0.0947, 0.0517, 0.0909, 0.1215], atol=2e-4)
    assert_allclose(
        found.query("method == 'leads' and state == 'linear'")[["coef", "se"]],
        [[0.6397, 0.0944], [0.7024, 0.0661]],
        atol=2e-4,
    )


def test_responses_and_ratio_multipliers():
    curves = spending.spending_curves(spending_variables(real("spending"), 6.5), SETTINGS["spending"])
    for (variable, method, statistic), expected in {
        ("g", "no leads", "coef"): [0.0390, 0.2556, 0.3299, 0.3500, 0.1993],
        ("g", "leads", "coef"): [0.0390, 0.1944, 0.1912, 0.2069, 0.0922],
        ("y", "no leads", "se"): [0.0139, 0.0402, 0.0676, 0.0888, 0.0745],
        ("y", "leads", "coef"): [0.0510, 0.1144, 0.1425, 0.1487, 0.0579],
        ("y", "leads", "se"): [0.0139, 0.0353, 0.0397, 0.0434, 0.0225],
        ("g", "distributed lag", "coef"): [-0.0038, 0.1746, 0.1766, 0.2018, 0.0836],
        ("y", "distributed lag on the innovation", "coef"): [-0.0333, 0.0890, 0.1664, 0.2229, 0.1253],
    }.items():
        assert_allclose(select(curves, variable, method)[statistic][:17:4], expected, atol=6e-5)
    for (method, state), expected in {
        ("no leads", "linear"): [0.6632, 0.7116],
        ("leads", "linear"): [0.6372, 0.6989],
        ("leads", "high unemployment"): [0.4187, 0.6053],
        ("leads", "low unemployment"): [0.6395, 0.7334],
        (spending.STATE_LEADS, "high unemployment"): [0.3942, 0.5660],
    }.items():
        assert_allclose(select(curves, "multiplier", method, state)["coef"][[7, 15]], expected, atol=6e-5)


def test_leads_remove_exactly_the_shocks_own_course(bundled_spending):
    data, horizon = bundled_spending.copy(), 6
    later = [f"x{k}" for k in range(1, horizon + 1)]
    data[later] = np.column_stack([data["x"].shift(-k) for k in range(1, horizon + 1)])
    data["used"] = data[later[-1]].notna()

    def fit(outcome, shock, last):
        return LocalProjection(data, outcome, shock, ["x", "y", "g"], 4, last, sample="used").fit().responses["coef"]

    with_leads = fit("y", ["x", *later], horizon).xs(horizon, level="horizon")
    assert_allclose(fit("y", "x", horizon)[horizon], with_leads.to_numpy() @ fit("x", "x", horizon), atol=1e-10, rtol=0)


@pytest.mark.slow
def test_simulations_reach_the_closed_forms():
    curves = simulations.simulated_curves(SETTINGS["simulation"])
    targets = dict.fromkeys(
        ["projection, white noise", "leads", "distributed lag", "distributed lag, white noise", "VAR-X"], WITHOUT
    )
    targets |= dict.fromkeys(
        ["no leads", "projection on the innovation", "distributed lag on the innovation", "VAR"], WITH
    )
    for method, expected in targets.items():
        assert_allclose(select(curves, "y", method)["coef"][:6], expected, atol=0.02)
    assert_allclose(select(curves, "y", simulations.WITH)["coef"][:6], WITH, atol=1e-4)
    for method, expected in {
        "no leads": [2, 0.4, 0.08],
        "leads of the instrument": [2, 0.2, 0.02],
        "leads": [2, 0, 0],
    }.items():
        assert_allclose(select(curves, "iv", method)["coef"][:3], expected, atol=0.025)


def test_varx_with_two_outcomes():
    rng = np.random.default_rng(0)
    data = simulations.outcome_from(rng.standard_normal(50_000), rng, SETTINGS["simulation"])
    data["w"] = data["y"].shift(fill_value=0) + rng.standard_normal(len(data))
    assert_allclose(varx_responses(data, ["y", "w"], "x", 1, 5).T, [WITHOUT, [0, *WITHOUT[:5]]], atol=0.03)


def test_real_shock_simulation(bundled_spending):
    curves = simulations.real_shock_curves(bundled_spending["x"], SETTINGS["simulation"] | {"draws": 150})
    assert_allclose(select(curves, "y", "no leads")["coef"][[0, 1, 2, 4, 8]], [1.50, 2.56, 2.77, 3.02, 2.45], atol=0.05)
    assert_allclose(select(curves, "y", "leads")["coef"][:6], WITHOUT, atol=0.05)


def test_romer_and_romer():
    curves = fiscal.tax_curves(
        tax_variables(read_shock_file("taxes", Source(BUNDLED / "romer_romer_2010.csv"))), SETTINGS["taxes"]
    )
    own = select(curves, "level", "distributed lag").loc[10]
    assert (round(own["coef"], 2), own["nobs"]) == (-3.08, 232)
    assert round(own["coef"] / own["se"], 3) == -3.525  # printed as -3.53
    assert_allclose(select(curves, "level", "no leads")["coef"][[4, 8, 10]], [-1.276, -2.588, -2.565], atol=6e-4)
    assert_allclose(select(curves, "level", "leads")["coef"][[4, 8, 10]], [-1.273, -2.382, -2.221], atol=6e-4)


def test_real_consolidations():
    curves = fiscal.consolidation_curves(real("consolidations"), SETTINGS["consolidations"])
    growth = select(curves, "growth", "no leads")
    assert_allclose(growth["coef"], [-0.339, -0.660, -0.643, -0.732, -0.958, -1.125], atol=6e-4)
    assert_allclose(growth["se"][[0, 2]], [0.125, 0.241], atol=6e-4)
    assert growth["nobs"].tolist() == [506 - 17 * h for h in range(6)]
    assert_allclose(select(curves, "balance", "leads")["coef"], [0.512, 0.835, 0.921, 0.723, 0.601, 0.764], atol=6e-4)


def test_simulated_consolidations_return_their_effects():
    panel = simulated_consolidations(1, 2000).set_axis(["shock", "growth", "balance"], axis=1)
    found = select(fiscal.consolidation_curves(panel, SETTINGS["consolidations"] | {"horizon": 1}), "growth", "leads")
    assert_allclose(found["coef"], [-0.4, -0.6], atol=0.05)


@pytest.mark.parametrize(
    ("name", "sample", "count", "five", "forty", "robust_p"),
    [
        ("discoveries", [None, None], 7638, 175.944, 177.903, 0.97),
        ("uk_monetary", [None, "2007-12"], 396, 16.599, 84.974, 0.13),
        ("us_surprises", [None, None], 270, 43.868, 106.290, 0.42),
        ("consolidations", [None, None], 544, 160.740, 185.810, None),
        ("spending", [None, "2014-03"], 497, 79.298, 182.950, 0.92),
        ("us_monetary", ["1969-03", None], 334, 15.535, 53.758, None),
        ("taxes", [None, None], 252, 1.578, 19.023, None),
    ],
)
def test_persistence_of_the_real_shocks(name, sample, count, five, forty, robust_p):
    series = shock_of(name, real(name), sample)
    assert len(series) == count
    assert_allclose([serial.ljung_box(series, lags)["statistic"] for lags in (5, 40)], [five, forty], atol=6e-4)
    if robust_p:
        assert round(serial.cumby_huizinga(series, 40)["p"], 2) == robust_p
    if clustered := {"discoveries": 6.447, "consolidations": 10.374}.get(name):
        assert round(serial.arellano_bond(series, 5)["statistic"], 3) == clustered


@pytest.mark.slow
def test_licensed_files_with_remapped_columns(tmp_path):
    raw = tmp_path / "data/raw/persistent_shocks"
    raw.mkdir(parents=True)
    shutil.copy(public_file("persistent_shocks/RZDAT.xlsx"), raw)
    panel = simulated_consolidations(2).reset_index()
    panel.rename(columns={"size": "action"}).to_stata(raw / "GLPdata.dta")
    panel.rename(columns={"size": "sizerealistic"}).to_stata(raw / "ARSdata.dta")
    pd.read_csv(BUNDLED / "romer_romer_2010.csv").drop(columns="rr_exog").to_excel(raw / "RRdata.xlsx", index=False)
    names = ["cloyne", "cloyne_hurtgen", "gertler_karadi", "romer_romer_2004"]
    shocks = pd.DataFrame(
        np.random.default_rng(0).standard_normal((400, 4)), pd.date_range("1970", periods=400, freq="MS"), names
    )
    shocks.assign(cloyne=shocks["cloyne"][::3]).to_excel(raw / "Fig_D1_data.xlsx")
    changes = {
        "inputs": {"consolidations": {"columns": {"shock": "action"}}},
        "simulation": {"length": 5000, "draws": 2},
    }
    project = Project(tmp_path, {"dataset": "licensed", "persistent_shocks": changes})
    project.run("persistent_shocks", "results/licensed/persistent_shocks/robustness.csv")
    claims = pd.read_csv(project.result("persistent_shocks/claims.csv")).query("kind != 'shown'")
    # 5,000 periods are too few for the tolerance of P2.
    assert claims.groupby("claim")["verdict"].first()[["P2", "P3", "P4"]].tolist() == ["contradicted", "holds", "holds"]
    curve = pd.read_csv(project.result("persistent_shocks/robustness.csv"))
    assert curve["specification"].nunique() == 9
    default = curve.query("Lags == 4 and Sample == 'whole'")
    assert_allclose(default[["value", "low"]], claims.loc[claims["claim"] == "P3", ["value", "low"]])
    assert pd.read_csv(project.result("persistent_shocks/tables/table_1.csv"))["Values"].tolist() == [
        544,
        134,
        400,
        400,
        544,
        504,
        400,
        244,
    ]
    comparison = pd.read_csv(project.result("persistent_shocks/comparison.csv"))
    assert comparison.loc[comparison["verdict"] != "matches", "statistic"].tolist() == ["t_statistic"]
    assert len(list(project.result("persistent_shocks/figures").glob("*.pdf"))) == 18 + 1  # and the curve
    assert "too large" not in compile_latex(tmp_path, project.result("persistent_shocks/tables").glob("*.tex"))
