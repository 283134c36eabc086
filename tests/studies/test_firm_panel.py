import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import DataError
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.studies.firm_panel.data.panel import build_panel, by_month, macro_variables, monthly_moments
from macrofin.studies.firm_panel.estimation import bootstrap_part, model_for, volatility_measure
from macrofin.studies.firm_panel.exhibits.bootstrap import Draws
from macrofin.studies.firm_panel.exhibits.published import bootstrap_values
from macrofin.studies.vendor_files import frame_rows
from support import BUNDLED, Project, assembled, compile_latex, mirror_for, public_file, settings, write_workbook

DAYS = pd.bdate_range("2020-01-20", "2020-04-30", name="date", unit="us")
PRICES = pd.DataFrame(
    100 + np.random.default_rng(0).standard_normal((len(DAYS), 6)).cumsum(axis=0), DAYS, [*"ABCDEF"]
).round(2)


def test_every_price_layout(tmp_path):
    PRICES.to_csv(tmp_path / "wide.csv")
    PRICES.rename_axis(columns="Symbol").stack().rename("Adj Close").to_csv(tmp_path / "long.csv")
    (tmp_path / "folder").mkdir()
    for ticker, closes in PRICES.items():
        yahoo = pd.DataFrame({"Close": 1.0, "Adj Close": closes}).set_axis(
            DAYS.strftime("%Y-%m-%d 00:00:00-05:00").rename("Date")
        )
        yahoo.to_csv(tmp_path / "folder" / f"{ticker}.csv")
    head = [
        ["Start", DAYS[0]],
        ["End", DAYS[-1]],
        ["Frequency", "D"],
        ["Name", *(f"{t} INC - TOT RETURN IND" for t in PRICES)],
    ]
    head += [["Code", *(f"U:{t}(RI)" for t in PRICES)], ["CURRENCY", *["U$"] * 6]]
    write_workbook(tmp_path / "datastream.xlsx", {"Sheet1": head + frame_rows(PRICES, "")[1:]})
    for name in ("wide.csv", "long.csv", "folder", "datastream.xlsx"):
        pd.testing.assert_frame_equal(read_firm_prices([Source(tmp_path / name)]), PRICES, check_freq=False)


def test_the_publishers_table_of_constituents():
    firms = read_firms(Source(public_file("firm_panel/raw_samples/constituents_2013.csv")))
    assert firms.loc["MMM"].tolist() == ["Industrials", "", 70.537, ""]


def test_a_gap_keeps_its_move_and_a_months_first_day_stays_out_of_volatility():
    prices = pd.DataFrame({"A": [50, 100, np.nan, 110, 99]}, pd.DatetimeIndex(["2020-01-31", *DAYS[10:14]]))
    returns, volatility = monthly_moments(prices)
    assert_allclose([returns.iat[0, 0], volatility.iat[0, 0]], [0.98, np.sqrt(0.02)])


def test_screening_reports_everything_and_repairs_nothing():
    prices = PRICES.assign(G=1.0)
    prices.loc["2020-03-10":, "A"] /= 2
    prices.loc["2020-03", "B"] = 100.0
    prices.loc["2020-03-10", ["C", "D"]] = -1, np.nan
    prices.loc[:"2020-02-05", "E"] = np.nan
    firms = pd.DataFrame(
        {"industry": "X", "sector": "", "weight": 1.0, "suspect": [""] * 5 + ["why", ""]},
        pd.Index([*"ABCDEFH"], name="ticker"),
    )
    frames = build_panel(prices, firms, pd.DataFrame(), settings("firm_panel"))
    found = frames["screening"].set_index("ticker")["finding"].to_dict()
    assert found == dict(
        zip(
            "ABCDEFGH",
            ["jump", "flat_month", "non_positive", "gap", "incomplete", "listed", "not_described", "no_prices"],
            strict=True,
        )
    )
    assert list(frames["returns"]) == [*"ABD"] and frames["returns"].at["2020-03-01", "A"] < -0.4
    with pytest.raises(DataError, match="B in 2020-03"):
        volatility_measure(frames, logs=True)


def test_a_part_of_a_month_is_never_taken_for_a_whole_one():
    firms = pd.DataFrame({"industry": "X", "sector": "", "weight": 1.0, "suspect": ""}, PRICES.columns.rename("ticker"))
    prices, chosen = PRICES[:"2020-04-08"], settings("firm_panel", sample={"end": "2020-04"})
    assert len(build_panel(prices, firms, pd.DataFrame(), settings("firm_panel"))["returns"]) == 2
    assert len(build_panel(PRICES, firms, pd.DataFrame(), chosen)["returns"]) == 3
    with pytest.raises(DataError, match="2020-04 is not a whole month"):
        build_panel(prices, firms, pd.DataFrame(), chosen)


def test_the_bootstrap_reports_only_the_months_and_the_size_it_was_given():
    chosen = settings("firm_panel", lags=1, common_lags=1, macro_lags=1)
    chosen |= {"draws": 3, "jobs": 1, "horizon": 2, "seed": 1, "level": 0.9, "size": 0.025}
    frames = build_panel(
        read_firm_prices([Source(BUNDLED / "us_firms_daily.csv")]),
        read_firms(Source(BUNDLED / "us_firms.csv")),
        macro_variables(by_month(read_joined([Source(BUNDLED / "us_macro_monthly.csv")]))),
        chosen,
    )
    frames |= bootstrap_part(frames, chosen, 0) | {"stability": model_for(frames, chosen).fit().stability()}
    draws = Draws(frames, chosen)
    assert set(bootstrap_values(draws)["column"].str.extract(r"months (\d-\d)")[0].dropna()) == {"1-2"}
    assert "at 2.5%" in draws.stability_table().notes[0]


@pytest.mark.slow
def test_the_150_public_firms_give_the_cross_check(tmp_path):
    for name in ("prices", "firms"):
        assembled("firm_panel", name).to_parquet(tmp_path / f"{name}.parquet")
    macro = [Source(public_file(f"firm_panel/{name}")) for name in ("fred_md_2024.csv", "unemploy_fred.csv")]
    chosen = settings("firm_panel", sample={"start": "1980-04", "end": "2007-04"})
    frames = build_panel(
        read_firm_prices([Source(tmp_path / "prices.parquet")]),
        read_firms(Source(tmp_path / "firms.parquet")),
        macro_variables(by_month(read_joined(macro))),
        chosen,
    )
    fit = model_for(frames, chosen).fit()
    assert fit.params.shape == (300, 89)
    for row, mean, t in (
        (fit.feedback().loc[("market", 0)], -0.1958, -4.51),
        (fit.leverage().loc[("firm", 1)], -0.0265, -6.85),
    ):
        assert (round(row["mean"], 4), round(row["t"], 2)) == (mean, t)


@pytest.mark.slow
def test_licensed_names_end_to_end(tmp_path):
    raw = tmp_path / "data/raw/firm_panel"
    (raw / "prices").mkdir(parents=True)
    for ticker, closes in pd.read_csv(BUNDLED / "us_firms_daily.csv", index_col=0).items():
        closes.to_csv(raw / "prices" / f"{ticker}.csv")
    pd.read_csv(BUNDLED / "us_firms.csv").to_excel(raw / "firms.xlsx")
    changes = {"sample": {"start": "1990-02", "end": "2019-12"}, "bootstrap": {"draws": 10}}
    project = Project(tmp_path, {"dataset": "licensed", "mirror": mirror_for("firm_panel"), "firm_panel": changes})
    project.run("firm_panel")
    comparison = pd.read_csv(project.result("firm_panel/comparison.csv"))
    assert (
        comparison.loc[comparison["value"].isna(), ["row", "column"]]
        .agg(" ".join, axis=1)
        .str.contains("Utilities|Materials|sector 1|Industrials")
        .mean()
        > 0.9
    )
    assert "too large" not in compile_latex(tmp_path, project.result("firm_panel/tables").glob("*.tex"))
