"""Prices and rates as CRSP, yfinance, Bloomberg and the Federal Reserve export them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from macrofin.errors import InputError
from macrofin.readers.firms import read_firm_prices
from macrofin.readers.prices import read_closes
from macrofin.readers.rate_files import read_kim_wright
from macrofin.readers.source import Source

# XX splits three for one and was called OLD. YY has a midpoint, and a day without a price.
CRSP = pd.DataFrame(
    [
        [11, 20190603, "OLD", 60, "C", 3],
        [11, 20190604, "XX", 66, 0.1, 3],
        [11, 20190605, "XX", 23.1, 0.05, 1],
        [11, 20190606, "", 23.1, 0, 1],
        [12, 20190603, "YY", 10, 0.3, 1],
        [12, 20190604, "YY", -12, 0.2, 1],
        [12, 20190605, "YY", 0, -99, 1],
        [12, 20190606, "YY", 9, -0.25, 1],
    ],
    columns=["PERMNO", "date", "TICKER", "PRC", "RET", "CFACPR"],
)
NEWER = {"date": "DlyCalDt", "PRC": "DlyPrc", "RET": "DlyRet", "CFACPR": "DlyCumFacPr"}
LAYOUTS = [CRSP, CRSP.drop(columns="CFACPR"), CRSP.drop(columns=["PRC", "CFACPR"]), CRSP.rename(columns=NEWER)[::-1]]


def walk(days):
    moves = np.random.default_rng(4).normal(0, 0.01, len(days))
    return pd.Series(500 * np.exp(moves.cumsum()), days.rename("date"), name="close").round(3)


@pytest.mark.parametrize("table", LAYOUTS)
def test_crsp_splits_and_midpoints_are_no_returns(write, table):
    path = write(table.to_csv(index=False))
    firms = read_firm_prices([Source(path)])
    assert list(firms) == ["XX", "YY"]
    assert_allclose(firms / firms.iloc[0], [[1, 1], [1.1, 1.2], [1.155, np.nan], [1.155, 0.9]])
    assert_allclose(read_closes(Source(path, where={"PERMNO": "12"})).pct_change()[1:], [0.2, -0.25])
    with pytest.raises(InputError, match=r"2 securities.*`where`"):
        read_closes(Source(path))


def test_prc_is_adjusted_also_when_the_user_names_it(write):
    source = Source(write(CRSP.to_csv(index=False)), where={"TICKER": "XX"}, columns={"close": "PRC"})
    assert_allclose(read_closes(source), [22, 23.1])


def test_a_firm_may_be_called_prc(write):
    firms = read_firm_prices([Source(write("date,XX,PRC\n2019-06-03,1,2\n2019-06-04,3,4\n"))])
    assert firms.to_dict("list") == {"XX": [1, 3], "PRC": [2, 4]}


def test_prc_alone_gets_a_warning(write, caplog):
    read_firm_prices([Source(write(CRSP.drop(columns=["RET", "CFACPR"]).to_csv(index=False)))])
    assert "not adjusted for splits" in caplog.text


@pytest.mark.parametrize(
    "header",
    [
        "Ticker,XX,XX,XX,LOW,LOW\nPrice,Open,Close,Adj Close,Close,Volume\nDate,,,,,",
        "Price,Open,Close,Adj Close,Close,Volume\nTicker,XX,XX,XX,LOW,LOW\nDate,,,,,",
        "Date,XX.Open,XX.Close,XX.Adjusted,LOW.Close,LOW.Volume",
    ],
)
def test_fields_beside_tickers_are_no_firms(write, header):
    firms = read_firm_prices([Source(write(f"{header}\n2019-06-03,1,2,3,4,5\n2019-06-04,6,7,8,9,10\n"))])
    assert firms.to_dict("list") == {"XX": [3, 8], "LOW": [4, 9]}


def test_two_units_are_refused_and_a_split_is_reported(write, caplog):
    closes = walk(pd.bdate_range("2019-06-03", periods=30))
    closes["2019-06-11":"2019-06-13"] /= 100
    with pytest.raises(InputError, match=r"hundredfold.*2019-06-11, 2019-06-14"):
        read_closes(Source(write(closes.to_csv())))
    read_closes(Source(write("date,close\n2019-06-03,100\n2019-06-04,50.5\n")))
    assert "1.98 on 2019-06-04" in caplog.text


@pytest.mark.parametrize("week", ["Mon Tue Wed Thu Fri", "Sun Mon Tue Wed Thu", "Mon Tue Wed Thu Fri Sat Sun"])
def test_only_days_that_never_trade_are_left_out(write, caplog, week):
    closes = walk(pd.bdate_range("2019-06-03", periods=100, freq="C", weekmask=week))
    found = read_closes(Source(write(closes.asfreq("D").ffill().to_csv())))
    assert_array_equal(found.index, closes.index)
    assert ("filled weekends" in caplog.text) == ("Sat" not in week)


def test_the_boards_own_kim_wright_file(write):
    columns = {}
    for tenor in (1, 2, 5, 10):
        columns |= {f"THREEFF{tenor:02}00.B": 9, f"THREEFY{tenor:02}00.B": 3, f"THREEFYTP{tenor:02}00.B": tenor / 10}
    table = pd.DataFrame(columns, pd.Index(["2019-06-03", "2019-06-04"], name="Date"))
    source = Source(write("A staff research product\n\n" + table.to_csv()))
    assert_allclose(read_kim_wright([source, source]).loc["2019-06-04"], [[2.9, 0.1], [2.8, 0.2], [2.5, 0.5], [2, 1]])
