"""Vendor layouts and hand edits: each reads as the clean file does, or is refused at its place."""

import gzip

import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers import rate_files
from macrofin.readers.announcements import read_announcements
from macrofin.readers.bars import read_bars
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import read_closes, read_high_low_close
from macrofin.readers.source import Source
from macrofin.readers.ticker_books import read_quotes
from support import write_workbook

BODY = "2020-01-13,1,5\n2020-01-14,2,6\n"
PANEL = "country,date,size\nPeru,2020-01-13,1\nPeru,2020-01-14,2\n"
CALENDAR = "Date,Time,Currency,Event,Actual,Forecast\n"
PENDING = "#N/A Requesting Data..."


def columns(frame):
    return {name: frame[name].dropna().tolist() for name in frame}


def panel(source):
    return read_panel(source, {"size": ()}, ["country"])


def bars(source):
    return read_bars([source], [510])


def calendar(source):
    return read_announcements([source], {"CPI": "CPI"})


def series(source):
    return read_series(source.path)


@pytest.mark.parametrize(
    "text",
    [
        "Start,2020-01-13\nEnd,2020-01-14\nFrequency,D\nName,Real,Peso\nCode,A,B\nCURRENCY,U$,E\n" + BODY,
        "Security,X Index\nStart Date,1/13/2020\nPeriod,D\nCurrency,USD\n\nDate,A,B\n" + BODY,
        "date,A,B\n" + BODY + "\n(c) Vendor 2021, 2022\n",
        "A,date,B\n1,2020-01-13,5\n2,2020-01-14,6\nSource: a vendor,2021\n",
        "date,A,B\n" + BODY.replace("5", "５．０"),
    ],
)
def test_headers_and_notes(write, text):
    assert columns(read_series(write(text))) == {"A": [1, 2], "B": [5, 6]}


@pytest.mark.parametrize("heading", ["Date.1", "Datum", "", "Unnamed: 2"])
def test_a_second_block_keeps_its_own_dates(write, heading):
    frame = read_series(write(f"Date,A,{heading},B\n2020-01-13,1,2020-01-14,5\n2020-01-14,2,2020-01-15,6\n"))
    np.testing.assert_array_equal(frame, [[1, np.nan], [2, 5], [np.nan, 6]])


def test_a_failed_request_leaves_its_series_empty(write):
    text = "A,,B,\nDate,PX_LAST,Date,PX_LAST\n2020-01-13,1,#N/A Invalid Security,\n2020-01-14,2,,\n"
    assert columns(read_series(write(text))) == {"A": [1, 2], "B": []}


@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ("1999.3 1999.4 2000.1", "1999-07 1999-10 2000-01"),
        ("1990:3 1990:4 1991:1", "1990-07 1990-10 1991-01"),
        ("1990:11 1990:12 1991:1", "1990-11 1990-12 1991-01"),
        ("Jan-46 Jan-47", "1946-01 1947-01"),
        ("Jan-47 Jan-60 Jan-99 Jan-01 Jan-20", "1947-01 1960-01 1999-01 2001-01 2020-01"),
        ("Jan-85 Jan-15", "1985-01 2015-01"),
        ("13.01.20 14.01.20", "2020-01-13 2020-01-14"),
    ],
)
def test_quarters_and_centuries(write, cells, dates):
    frame = read_series(write("date,x\n" + "".join(f"{cell},1\n" for cell in cells.split())))
    assert list(frame.index) == [pd.Timestamp(date) for date in dates.split()]


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (series, 'date,a,n\n2020-01-13,1,"x\n2020-01-14,2,y\n', "row 2: a quotation mark"),
        (series, 'date,a,n\n2020-01-13,1,"x\n2020-01-14,2,y"\n2020-01-15,3,z\n', "row 2: a quotation mark"),
        (series, f"date,a,b\n{BODY}{PENDING}\n", "row 4, column 1.*unfinished"),
        (series, f"date,a,b\n{BODY}\ndate,c,d\n2020-01-15,7,8\n", "row 5: a second table"),
        (series, f"date,a,b\n{BODY}Mittwoch 15 Janur 2020,3,7\n", "row 4.*not a date"),
        (series, "Datum\ta\n13.01.2020\t1.234\n14.01.2020\t987\n", "row 2.*`decimal`"),
        (series, "date,a\n2020-01-13,1.5%\n2020-01-14,0.02\n", "row 3.*no percent sign"),
        (series, "date,a\n20-01-13,1\n20-01-14,2\n", "row 2.*year first or last"),
        (series, "date,Größe\n2020-01-13,1\n".encode() + b"caf\xe9\n", "row 3: not valid utf-8"),
        (read_closes, "Date,Volume\n2020-01-13,1\n", "no column is named"),
        (read_high_low_close, "Date,High,Low,Close\n2020-01-13,2,1,\n", "closes is empty"),
        (panel, f"{PANEL}Chile,{PENDING}\n", "row 4.*unfinished"),
        (read_firms, "ticker,industry\nGE,Machinery\nKO,\n", "row 3.*no industry"),
        (read_firms, "ticker,industry,weight\nGE,Machinery,-1\n", "row 2.*negative"),
        (rate_files.read_cip, "currency,tenor,date,rho,diff_y\n,1y,2020-01-13,1,2\n", "row 2.*currency is missing"),
        (bars, gzip.compress(b"Date,Time,Close\n" * 99, mtime=0)[:-12], "cannot be read"),
        (bars, "Date,Time,Close\n2021-03-15,07:30,\n", "row 2, column 'Close'"),
        (bars, "Time,Close\n2021-03-15 12:30Z,1\n2021-03-16 07:30,1\n", "row 3.*only some stamps"),
    ],
)
def test_refusals(write, reader, content, message):
    with pytest.raises(InputError, match=r"data\.csv.*" + message):
        reader(Source(write(content)))


@pytest.mark.parametrize("heading", ["Close/Last", "Close*", "<CLOSE>"])
def test_names_of_the_close(write, heading):
    assert read_closes(Source(write(f"Date,Open,{heading}\n{BODY}"))).tolist() == [5, 6]


def test_a_close_outside_the_range_is_reported(write, caplog):
    read_high_low_close(Source(write("Date,High,Low,Close\n2020-01-13,2,1,50\n")))
    assert "2020-01-13, the close is outside" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        PANEL + "\nSource: IMF,2021\n",
        PANEL + "Total,,3\n",
        PANEL.replace("Peru,2020-01-14", "PERU,2020-01-14"),
        "country,year,month,day,size\nPeru,2020,1,13,1\nPeru,2020,1,14,2\n",
    ],
)
def test_panels(write, text):
    pd.testing.assert_frame_equal(panel(Source(write(text))), panel(Source(write(PANEL, "clean.csv"))))


def test_firm_prices(write, tmp_path):
    long = [
        ["ticker", "date", "close"],
        *([t, f"2020-01-1{3 + k}", p + k] for t, p in (("GE", 1), ("KO", 5)) for k in (0, 1)),
    ]
    write_workbook(tmp_path / "long.xlsx", {"Notes": [["Read me"]], "Prices": long})
    yfinance = "Price,Close,Close,High,High\nTicker,GE,KO,GE,KO\nDate,,,,\n" + BODY.replace("\n", ",9,9\n")
    for path in (tmp_path / "long.xlsx", write(yfinance)):
        assert columns(read_firm_prices([Source(path)])) == {"GE": [1, 2], "KO": [5, 6]}
    one = write("Date,High,Low,Close\n2020-01-13,3,1,2\n", "ge.csv")
    assert columns(read_firm_prices([Source(one)])) == {"GE": [2]}


def test_codes_in_lower_case(write):
    assert list(rate_files.read_policy_rates(Source(write("date,m:br,M:MX\n" + BODY)))) == ["BR", "MX"]
    assert calendar(Source(write(CALENDAR + "2020-01-14,8:30am,usd,CPI,1k,2K\n")))["actual"].tolist() == [1]


@pytest.mark.parametrize("order", [[0, 1, 2], [2, 1, 0], [2, 0, 1]])
def test_a_calendar_in_any_order(write, order):
    rows = [f"{day},8:30am,USD,CPI,{k},0\n" for k, day in enumerate(["2020-01-14", "2020-02-14", "2020-12-14"])]
    assert calendar(Source(write(CALENDAR + "".join(rows[k] for k in order))))["actual"].tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "Time,Close\n2021-03-12T07:30:00Z,9\n2021-03-12T13:30:00Z,1\n",
        "Time,Close\n2021-03-12 07:30:00-05:00,9\n2021-03-12 08:30:00-05:00,1\n",
        "<DATE>,<TIME>,<CLOSE>\n20210312,072900,9\n20210312,073000,1\n",
        "Date,Time,Close\n03/12/2021,0730,1\n03/15/2021,0100,9\n",
        "Symbol,Date,Time,Close\nES,2021-03-12,07:30,1\nTotal,,,1\n",
        "Date,Time,Close\n" + "2021-03-12,01:00,9\n" * 15_000 + "2021-03-12,07:30,1\nBörse,,\n",
    ],
    ids=["utc", "offset", "compact", "day and month from other bars", "total", "late accent"],
)
def test_bar_stamps(write, text):
    assert bars(Source(write(text, encoding="cp1252")))["close"].to_dict() == {pd.Timestamp("2021-03-12 08:30"): 1}


def test_an_unknown_encoding_of_bars(write):
    with pytest.raises(InputError, match="not a known encoding"):
        bars(Source(write("Date,Time,Close\n"), encoding="ansi-x"))


def test_ticker_books(tmp_path):
    path = tmp_path / "quotes.xlsx"
    tickers = [["Currency", "Type", "Ticker", "Tenor", "Floating leg", "Source"]]
    tickers += [["brl", "IRS", name, 1, "3M", "BGN"] for name in "AB"]
    data = [["Date", "A", None, "Date", "B"], ["2020-01-13", 1, None, "2020-01-14", 5], ["2020-01-14", 2]]
    write_workbook(path, {"data": data, "IDENTIFIERS": tickers})
    quotes = read_quotes([Source(path)])
    np.testing.assert_array_equal(quotes.values, [[1, np.nan], [2, 5]])
    assert set(quotes.tickers["currency"]) == {"BRL"}
    write_workbook(path, {"Sheet1": data})
    with pytest.raises(InputError, match="no sheet 'Identifiers'"):
        read_quotes([Source(path)])


def test_data_that_read_like_remarks_stay(write):
    assert len(read_firms(Source(write("ticker,industry\nNYSE: GE,Machinery\nNYSE: KO,Drinks\n")))) == 2
    assert len(panel(Source(write("country,year,size\nPeru,2020,1\nKorea: South,2020,2\n")))) == 2


def test_other_dates_between_two_series_need_a_decision(write):
    text = "Date,SPX,As of,VIX\n2020-01-13,1,2020-01-14,10\n2020-01-14,2,2020-01-15,20\n2020-01-15,3,2020-01-16,30\n"
    with pytest.raises(InputError, match=r"column 'As of'.*set `date: Date`"):
        read_series(write(text))
    assert read_series(write(text), "SPX")["SPX"].tolist() == [1, 2, 3]
    assert read_series(write(text), date="Date").loc["2020-01-14", "VIX"] == 20
    assert read_series(write(text.replace("As of", "Date"))).loc["2020-01-14", "VIX"] == 10
