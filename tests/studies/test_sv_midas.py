import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import DataError, ShortSampleError
from macrofin.studies.sv_midas.data.market_data import prepare_market
from macrofin.studies.sv_midas.estimation import forecast_part
from macrofin.studies.sv_midas.exhibits.tables import lag_counts
from macrofin.studies.sv_midas.specifications import ASV, Model
from macrofin.studies.sv_midas.study import SV_MIDAS
from support import BUNDLED, Project, compile_latex, mirror_for, settings

SETTINGS = settings("sv_midas", sample={"start": "2010-01-04", "end": "2012-03-30"})
RUN = SETTINGS["forecast"] | {
    "seed": 1,
    "priors": SETTINGS["priors"],
    "market": SETTINGS["markets"]["SP500"],
    "draws": 64,
    "burn": 2,
    "most_draws": 0,
}
MODELS = [ASV, Model(False, "RV", 2), Model(True, "RG", 1), Model(False, "CPI", 2)]


@pytest.fixture(scope="module")
def raw():
    return read_series(BUNDLED / "sp500_daily.csv"), read_series(BUNDLED / "us_macro_monthly.csv")["CPIAUCSL"]


def forecasts(prices, cpi, jobs=1):
    data = prepare_market(prices, {"CPI": cpi}, {"CPI": "growth"}, SETTINGS)
    parts = [forecast_part(MODELS, **data, settings=RUN | {"jobs": jobs}, part=part) for part in range(jobs)]
    return pd.concat(parts).pivot(columns="model", values="variance")


@pytest.mark.parametrize("day", ["2012-01-03", "2012-02-01", "2012-02-15"])
def test_data_from_a_forecasts_own_day_on_leave_it_unchanged(raw, day):
    prices, cpi = raw
    rng = np.random.default_rng(0)
    factor = np.where(prices.index >= day, rng.uniform(1, 1.05, len(prices)), 1)
    changed = (
        prices.mul(factor, axis=0).assign(high=prices["high"] * factor**2),
        cpi.mask(cpi.index >= day[:7], 1.1 * cpi),
    )
    before, after = forecasts(*raw), forecasts(*changed)
    pd.testing.assert_frame_equal(before[:day], after[:day], check_exact=True)
    assert (before[day:].iloc[1] != after[day:].iloc[1]).all()


def test_the_split_into_jobs_changes_nothing(raw):
    pd.testing.assert_frame_equal(forecasts(*raw), forecasts(*raw, jobs=5), check_exact=True)


def refits(raw, **changes):
    data = prepare_market(raw[0], {}, {}, SETTINGS)
    return forecast_part([ASV], **data, settings=RUN | {"jobs": 1} | changes, part=0)


def test_mcmc_runs_at_its_interval_and_the_refits_between_reweight_its_draws(raw):
    days = refits(raw, mcmc_every=20, refit_every=5, least_effective_share=0)
    assert days.groupby("origin").size().tolist() == [20, 20, 20, 2]
    assert (days["origin"] < days.index).all()
    assert days["effective_draws"].iloc[::20].tolist() == pytest.approx([64] * 4)
    assert days["effective_draws"].iloc[:20].nunique() == 4


def test_mcmc_runs_early_when_too_few_draws_are_effective(raw):
    left_alone = refits(raw, least_effective_share=0)
    share = left_alone["effective_draws"].quantile(0.2) / 64
    days = refits(raw, least_effective_share=share)
    assert days.index.equals(left_alone.index)
    assert days["origin"].nunique() > left_alone["origin"].nunique() == 1
    assert days["effective_draws"].min() >= share * 64


def test_all_models_start_when_the_last_driver_has_its_lags(raw):
    prices, cpi = raw
    data = prepare_market(prices, {"CPI": cpi["2008":]}, {"CPI": "growth"}, SETTINGS)
    assert data["daily"].index[0] == pd.Timestamp("2011-01-03")
    assert data["monthly"].at["2010-12-01", "CPI"] == pytest.approx(np.log(np.log(cpi).diff()["2010"].std()))
    with pytest.raises(DataError, match="CPI has no value for 2011-05"):
        prepare_market(prices, {"CPI": cpi.drop("2011-05-01")}, {"CPI": "growth"}, SETTINGS)


def test_a_forecast_start_without_a_window_names_the_setting(raw):
    data = prepare_market(raw[0], {}, {}, SETTINGS)
    with pytest.raises(ShortSampleError, match=r"0 days precede 'sv_midas\.forecast\.start'"):
        forecast_part([ASV], **data, settings=RUN | {"start": "2009-01-02"}, part=0)


@pytest.mark.parametrize(
    ("drivers", "present", "built"),
    [
        (dict.fromkeys(["Lead", "M1", "CPI"]), ["SP500_prices"], False),
        (SETTINGS["drivers"], ["SP500_prices", "SH_Lead"], False),
        (SETTINGS["drivers"], ["SP500_prices", "SP500_M1"], True),
    ],
)
def test_table_5_is_built_only_if_a_market_has_a_macro_series(drivers, present, built):
    exhibits = SV_MIDAS.exhibits(settings("sv_midas", drivers=drivers), dict.fromkeys(present, "any"), "bundled")
    assert any(each.name == "table_5" and set(each.needs) <= set(present) for each in exhibits) == built


@pytest.mark.slow
def test_public_files_and_the_warning_on_short_chains(tmp_path):
    quick = {
        "sampler": {"draws": 64, "burn": 1, "most_draws": 0},
        "lag_years": [2],
        "forecast": {"refit_every": 500, "draws": 64, "burn": 1, "most_draws": 0, "jobs": 1},
    }
    project = Project(tmp_path, {"dataset": "public", "mirror": mirror_for("sv_midas"), "sv_midas": quick})
    project.run("sv_midas")
    for name in ("table_3", "table_6", "table_7"):
        assert "NOT CONVERGED" in project.result(f"sv_midas/tables/{name}.tex").read_text()
    comparison = pd.read_csv(project.result("sv_midas/comparison.csv"))
    assert comparison.query("statistic == 'days'")["value"].tolist() == [5224, 5412, 845, 878]
    assert comparison.query("exhibit in ['Table 5', 'Table 6', 'Table 7', 'Table 8']")["value"].notna().all()
    assert "too large" not in compile_latex(tmp_path, project.result("sv_midas/tables").glob("*.tex"))


def test_the_note_gives_each_markets_lags_where_they_differ():
    assert lag_counts({"A": 6, "B": 6}) == "6 Newey-West lags"
    assert lag_counts({"A": 5, "B": 6}) == "Newey-West lags of 5 for A and 6 for B"
