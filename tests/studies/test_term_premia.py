import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import InputError
from macrofin.readers import rate_files
from macrofin.readers.source import Source
from macrofin.readers.ticker_books import Quotes, read_conventions, read_macro_book, read_quotes
from macrofin.studies.term_premia.data import curves as building
from macrofin.studies.term_premia.data.currencies import CURRENCIES, SIMULATED_CURRENCIES
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import decompose_country
from macrofin.studies.term_premia.exhibits.tables import fit_notes
from macrofin.studies.term_premia.simulation import quotes as simulated_quotes
from macrofin.studies.term_premia.simulation import world
from support import public_file, settings, write_workbook

SETTINGS = settings("term_premia")


def layout(name):
    return Source(public_file(f"term_premia/author_layouts/{name}.xlsx"))


@pytest.fixture(scope="module")
def marked():
    """The author's real tickers, on one day before and one after every cut-off, with one value for each kind of quote."""
    tickers = read_quotes([layout("AE_EM_Curves_Data"), layout("EM_Currencies_Data")]).tickers
    assert len(tickers) == 1693 + 75
    values = tickers["type"].map(
        {
            "NDS": 9,
            "CCS": 8,
            "IRS": 7,
            "IRS_USD": 2,
            "BS": 30,
            "TBS": 4,
            "TBS3v6_USD": 10,
            "TBS1v3_USD": 6,
            "SPT": 2,
            "FWD": 100,
            "LC": 5,
        }
    )
    values += 0.5 * ((tickers["type"] == "IRS") & tickers["floating leg"].str.startswith("6M"))
    values[(tickers["type"] == "FWD") & tickers["ticker"].str.contains("+", regex=False)] = 2.02
    values[(tickers["type"] == "FWD") & (tickers["source"] == "WMR")] = np.where(
        tickers["ticker"].str.endswith("F"), 2.03, 9
    )[(tickers["type"] == "FWD") & (tickers["source"] == "WMR")]
    return Quotes(tickers, pd.DataFrame([values, values], pd.DatetimeIndex(["2005-01-04", "2015-01-06"])))


@pytest.mark.parametrize(
    ("codes", "early", "late"),
    [
        ("BRL COP IDR KRW PEN PHP", 6.9, 6.9),
        ("HUF", 6.1, 6.1),
        ("PLN", 5.6, 5.6),
        ("ILS MYR ZAR CAD NZD SEK", 5.3, 5.3),
        ("MXN", 4.76, 4.76),
        ("THB", 5.7, 5.7),
        ("TRY", 6, 6),
        ("RUB", 7, 7),
        ("AUD CHF DKK EUR GBP", 5.8, 5.3),
        ("JPY NOK", 5.8, 5.76),
    ],
)
def test_swap_conventions_on_the_real_tickers(marked, codes, early, late):
    for code in codes.split():
        assert_allclose(building.forward_premium(marked, code, CURRENCIES[code])[5.0], [early, late])
        assert building.nominal_curve(marked, code, CURRENCIES[code], False)[10.0].iloc[0] == pytest.approx(
            200 * np.log(1.025), abs=1e-3
        )


@pytest.mark.parametrize(
    ("codes", "ratio"),
    [
        ("KRW PHP THB", 1.015),
        ("IDR MYR PEN", 1.01),
        ("COP", 51),
        ("HUF JPY", 1.5),
        ("BRL TRY CAD", 1.005),
        ("AUD EUR GBP NZD", 1 / 1.005),
    ],
)
def test_forward_conventions_on_the_real_tickers(marked, codes, ratio):
    for code in codes.split():
        assert_allclose(building.forward_premium(marked, code, CURRENCIES[code])[0.25], 400 * (ratio - 1))


def test_the_table_of_conventions_equals_the_authors_workbook():
    theirs = building.with_conventions(read_conventions(layout("AE_EM_Curves_Tickers")))
    for code, ours in CURRENCIES.items():
        assert (ours.inverted, ours.cutoff) == (theirs[code].inverted, theirs[code].cutoff)
        assert ours.forwards != "points" or ours.divisor == theirs[code].divisor


def test_the_other_real_headers_and_files():
    assert (
        read_macro_book([layout("Macro_Vars_Tickers"), layout("Macro_Vars_Data")]).loc[("MYR", "2000-12-31"), "GDP"]
        == 6.7
    )
    for read in (
        lambda: rate_files.read_treasury_curve(layout("US_Yield_Curve_Data"), layout("US_H15_Data")),
        lambda: rate_files.read_consensus(layout("CE_Forecasts")),
    ):
        with pytest.raises(InputError, match="dates but no numbers"):
            read()

    def real(name):
        return Source(public_file(f"term_premia/author_real/{name}"))

    assert rate_files.read_policy_rates(real("BIS_CB_Policy_Rates.xlsx")).at["1946-01-31", "CH"] == 1.5
    assert rate_files.read_last_series(real("EPU/EPU_Index_GBL.xlsx")).name == "GEPU_ppp"
    assert rate_files.read_last_series(real("Global_IP_Index.xlsx")).iloc[0] == 17.15866


def test_the_publishers_cip_layout(write):
    cip = rate_files.read_cip(
        Source(write("group,currency,tenor,date,diff_y,rho,cip_govt\neme,BRL,3m,08feb2007,7.1,6.9,20\n"))
    )
    assert cip.loc[("BRL", 0.25, "2007-02-08")].tolist() == [6.9, 7.1]


@pytest.mark.parametrize(("heading", "message"), [(["A"], "1 columns of data, but 2"), (["B", "A"], "another order")])
def test_tickers_that_do_not_fit_the_data(tmp_path, heading, message):
    tickers = [
        ["Currency", "Type", "Ticker", "Tenor", "Floating Leg", "Source"],
        *(["BRL", "LC", name, 1, "", "B"] for name in "AB"),
    ]
    write_workbook(
        tmp_path / "q.xlsx", {"Data": [["Date", *heading], ["2020-01-02", *[1] * len(heading)]], "Identifiers": tickers}
    )
    with pytest.raises(InputError, match=message):
        read_quotes([Source(tmp_path / "q.xlsx")])


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    paths = [tmp_path_factory.mktemp("quotes") / name for name in ("bloomberg.xlsx", "datastream.xlsx")]
    simulated_quotes.write_quotes(paths, SIMULATED_CURRENCIES, 1)
    chosen = SETTINGS | {"currencies": SIMULATED_CURRENCIES}
    return Curves(
        building.curves_from_quotes(read_quotes(list(map(Source, paths))), world.dollar_curve(1), CURRENCIES, chosen)
    )


def test_simulated_quotes_return_the_simulated_curves(simulated):
    for code in SIMULATED_CURRENCIES:
        for curve, truth in world.simulated_curves(code, 1).items():
            assert_allclose(
                simulated.get(curve, code)[:"2016-12-29"], truth[CURRENCIES[code].first_day : "2016-12-29"], atol=1e-5
            )


def test_dead_swap_quotes_in_the_cip_panel_are_left_out_and_named(simulated):
    tenors, dollar = [0.25, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0], world.dollar_curve(1)
    rho = simulated.get("RHO", "CAD")[tenors].rename_axis(columns="tenor")
    rho.iloc[50:80, 4] += 20  # a passing dislocation stays
    assert building.faulty_tenors(rho) == []
    rho.iloc[-300:, [2, 5]] += [3, -10]
    cip = pd.concat({"CAD": rho.stack().swaplevel().to_frame("rho").assign(diff_y=1.0)})
    curves = Curves(building.curves_from_cip(cip, dollar, SETTINGS | {"currencies": ["CAD"]}))
    assert list(curves.get("LCSYNT", "CAD")) == [0.25, 1, 3, 5, 10]
    assert list(curves.get("LCNOM", "CAD")) == tenors
    facts = decompose_country(curves, pd.DataFrame(), "CAD", SETTINGS)["facts"]
    assert fit_notes(facts) == ["Forward premia left out as faulty: CAD 2Y and 7Y."]


def test_a_fit_that_fails_says_so(simulated, monkeypatch):
    monkeypatch.setattr("macrofin.models.affine.climb.ROUNDS", 1)
    frames = decompose_country(simulated, pd.DataFrame(), "CAD", SETTINGS)
    assert frames["monthly"].empty and frames["facts"].at["CAD", "method"] == "FAILED"
    assert "did not converge" in frames["facts"].at["CAD", "problem"]


def test_the_boards_own_kim_wright_file(write):
    names = [f"THREEF{kind}{years:02}00.B" for kind in ("Y", "YTP", "F") for years in (1, 2, 5, 10)]
    preamble = '"Note: invented values in the layout of feds200533.csv"\n' + "\n" * 9
    rows = ["Date," + ",".join(names), "1990-01-02,7,7,7,8,1,1,1,2,9,9,9,9", "1990-01-15" + ",NA" * 12]
    rows.append("1990-01-16,7,7,7,9,1,1,1,2,9,9,9,9")
    parts = rate_files.read_kim_wright([Source(write(preamble + "\n".join(rows)))])
    assert parts.xs(10.0, level="tenor").to_numpy().tolist() == [[6, 2], [7, 2]]
