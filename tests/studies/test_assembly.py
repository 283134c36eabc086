"""The inputs that rules put together from raw files, against check values from another implementation."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import InputError
from macrofin.models.regression.serial_correlation import ljung_box
from macrofin.studies.term_premia.data.assembly import cip_panel, kim_wright_daily
from support import assembled


@pytest.mark.slow
def test_the_cip_panel_from_matlab_figures():
    panel = assembled("term_premia", "cip").set_index(["currency", "tenor", "date"])
    assert len(panel) == 723_099
    assert panel[["rho", "diff_y"]].mean().round(6).tolist() == [1.882801, 2.382759]
    assert panel.loc[("MXN", "10y", "2015-06-30"), ["rho", "diff_y"]].tolist() == [3.0601, 3.7943]


def test_kim_wright_from_r_files():
    daily = assembled("term_premia", "kim_wright_yields").set_index("date")
    assert daily.at["1990-01-02", "THREEFY10"] == 7.9683
    monthly = assembled("term_premia", "kim_wright_premia").set_index("date")
    averages = daily["THREEFY10"]["1990":"2020"].resample("MS").mean()
    assert_allclose(monthly.loc[averages.index, "THREEFY10"], averages, atol=1e-3)


def test_macro_series_from_a_stata_panel():
    macro = assembled("term_premia", "monthly_macro").set_index(["currency", "date"])
    assert len(macro) == 3435
    assert_allclose(macro.loc[("MXN", "2015-06-30")], [15.7389, 2.87, 4.41, 1.07], rtol=1e-6)


@pytest.mark.parametrize(
    ("series", "count", "month", "value"),
    [
        ("inflation_forecast_long", 386, "2007-04", 3.700),
        ("inflation_forecast_5y", 386, "2007-04", 3.800),
        ("term_premium_10y", 2936, "2007-02", 3.423),
    ],
)
def test_series_from_the_papers_figures(series, count, month, value):
    table = assembled("term_premia", "figure_series")
    table = table[table["series"] == series]
    assert len(table) == count
    brazil = table[table["currency"] == "BRL"].iloc[0]
    assert pd.Period(brazil["month"], "M") == pd.Period(month)
    assert brazil["value"] == pytest.approx(value, abs=0.0011)


def test_uk_tax_shocks_from_the_list_of_measures():
    shocks = assembled("persistent_shocks", "uk_taxes").set_index("date")["cloyne"]
    assert len(shocks) == 248
    assert round(shocks["1979-07-01"], 6) == 1.595714
    found = [ljung_box(shocks, lags)["statistic"] for lags in (5, 10, 20, 40, 60)]
    assert_allclose(found, [11.364, 21.521, 40.042, 98.752, 120.270], atol=6e-4)


@pytest.mark.parametrize(("recipe", "name"), [(cip_panel, "rho_BRL_1y.fig"), (kim_wright_daily, "YC_US.rda")])
def test_a_damaged_raw_file_is_named(write, recipe, name):
    with pytest.raises(InputError, match=name):
        recipe([write(b"not what it claims to be" * 20, name)])
