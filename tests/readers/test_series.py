import datetime as dt
import gzip
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.readers.tabular import open_file
from support import public_file

DAYS = ["2020-01-13", "2020-01-14", "2020-02-03"]
CLEAN = pd.DataFrame(
    {"a": [1234.5, -2.25, 3.0], "b": [0.5, np.nan, 7.0]}, pd.DatetimeIndex(DAYS, name="date").as_unit("us")
)
PLAIN = "date,a,b\n2020-01-13,1234.5,0.5\n2020-01-14,-2.25,\n2020-02-03,3,7\n"


def assert_clean(frame):
    pd.testing.assert_frame_equal(frame, CLEAN)


def workbook(path, **named_rows):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in named_rows.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        "sep=|\n" + PLAIN.replace(",", "|"),
        " DATE , a , b \n" + PLAIN.partition("\n")[2],
        "Datum;a;b\n13.01.2020;1.234,5;0,5\n14.01.2020;-2,25;#N/A N/A\n03.02.2020;3;7\n",
        'date,a,b\n1/13/2020,"1,234.5",.5\n1/14/2020,(2.25),.\n2/3/2020,3,7\n',
        "date,a,b\n13/01/2020,1 234.5,0.5\n14/01/2020,−2.25,--\n03/02/2020,+3,7e0\n",
        "when,a,b\n20200113,1234.5,0.5\n20200114,-2.25,NA\n20200203,3,7\n",
        "date,a,b\n43843,1234.5,0.5\n43844,-2.25,#N/A Invalid Security\n43864,3,7\n",
        "day,a,b\n13jan2020,1234.5,0.5\n14jan2020,-2.25,ND\n03feb2020,3,7\n",
        "year,month,day,a,b\n2020,1,13,1234.5,0.5\n2020,1,14,-2.25,\n2020,2,3,3,7\n",
        "Prices, daily\nDate,2021-05-05\n\n" + PLAIN + "\nSource: somewhere, 2021\n",
        ",,,,\n,date,a,,b\n,2020-02-03,3,,7\n,,,,\n,2020-01-14,-2.25,,\n,2020-01-13,1234.5,,0.5\n",
        PLAIN + "2020-01-14,-2.25,\n",
        "sasdate,a,b\nTransform:,5,2\n" + PLAIN.partition("\n")[2],
        ",date,name,a,b\n0,2020-01-13,x,1234.5,0.5\n1,2020-01-14,x,-2.25,\n2,2020-02-03,x,3,7\n",
        "a,,,b,\nDate,PX_LAST,,Date,PX_LAST\n2020-01-13,1234.5,,2020-01-13,0.5\n2020-01-14,-2.25,,2020-02-03,7\n2020-02-03,3,,,\n",
        "Start Date,1/13/2020\nEnd Date,2/3/2020\n\n,a,b\n,Last Price,Last Price\nDates,PX_LAST,PX_LAST\n"
        + PLAIN.partition("\n")[2],
    ],
)
def test_layouts_give_the_clean_frame(write, text):
    assert_clean(read_series(write(text)))


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "prix é"),
        ("utf-8-sig", "é"),
        ("utf-16", "é"),
        ("utf-16-le", "é"),
        ("cp1252", "Größe €"),
        ("gbk", "收盘价"),
    ],
)
def test_encodings(write, encoding, name):
    assert_clean(read_series(write(PLAIN.replace(",a,", f",{name},"), encoding=encoding)).rename(columns={name: "a"}))


def test_containers(tmp_path, write):
    assert_clean(read_series(write(gzip.compress(PLAIN.encode()), "data.csv.gz")))
    CLEAN.to_parquet(tmp_path / "data.parquet")
    assert_clean(read_series(tmp_path / "data.parquet"))
    CLEAN.to_stata(tmp_path / "data.dta", convert_dates={"date": "td"})
    assert_clean(read_series(tmp_path / "data.dta"))
    rows = [["observation_date", "a", "b"], [dt.date(2020, 1, 13), 1234.5, 0.5], [43844, "-2.25"], ["2020-02-03", 3, 7]]
    assert_clean(
        read_series(workbook(tmp_path / "named.csv", README=[["Notes"], ["Updated", "2024-01-01"]], Daily=rows))
    )


@pytest.mark.parametrize(
    ("cells", "dates"),
    [
        ("1985m1 1985m10", "1985-01 1985-10"),
        ("1945-I 1945-IV", "1945-01 1945-10"),
        ("1990Q1 1990:Q3", "1990-01 1990-07"),
        ("1890 1890.25 1890.75", "1890-01 1890-04 1890-10"),
        ("1988.9166667 1988.9999999 1989.0833", "1988-12 1989-01 1989-02"),
        ("1999.1 1999.2 1999.10", "1999-01 1999-02 1999-10"),
        ("1999.09 1999.1 1999.11", "1999-09 1999-10 1999-11"),
        ("199901 199912", "1999-01 1999-12"),
        ("1999 2000", "1999-01 2000-01"),
        ("12/1/1959 1/1/1960 2/1/1960", "1959-12 1960-01 1960-02"),
        ("Dec-99 Jan-00", "1999-12 2000-01"),
    ],
)
def test_periods_are_dated_at_their_first_day(write, cells, dates):
    frame = read_series(write("date,x\n" + "".join(f"{cell},{k}\n" for k, cell in enumerate(cells.split()))))
    assert list(frame.index) == [pd.Timestamp(date) for date in dates.split()]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,x\n01/02/2020,1\n03/02/2020,2\n", r"row 2, column 'date'.*dayfirst"),
        ("date,x\n13/02/2020,1\n02/14/2020,2\n", "row 3.*one way"),
        ("date,x\n2020-02-28,1\n2020-02-30,2\n", "row 3.*not a day"),
        ("date,x\n2020-02-27,1\nsoon,2\n2020-02-28,1\n", "row 3.*'soon' is not a date"),
        ("date,x\n2020-02-26,1\n2020-02-27,1\n,2\n", "row 4"),
        ("date,x\n2020-01-01,1\n2020-01-01,2\n", "row 3: 2020-01-01 is also in row 2"),
        ("date,x\n2020-01-01,1\n2020-01-02,1O\n", "row 3, column 'x': '1O' is not a number"),
        ("date,x\n2020-01-01,#N/A Requesting Data...\n", "unfinished"),
        ('date,x\n2020-01-01,"1,234"\n', "1234 or 1.234. Set `decimal`"),
        ("date;x\n2020-01-01;1,5\n2020-01-02;2.25\n", "row 3.*decimal mark"),
        ("date,x\n2020-01-01,999\n2020-01-02,1,234\n", "row 3: more fields than headings"),
        ("date,x\n2020-01-01,1\n2020-01-02,inf\n", "not a (finite )?number"),
        ("date,x\n1999.1,1\n1999.9,1\n1999.1,2\n1999.11,2\n", "as text"),
        ("name,x\nfoo,1\n", "no column of dates"),
        ("", "empty"),
        ("<!DOCTYPE html><html>", "web page"),
        ("PK\x03\x04 cut short", "damaged"),
    ],
)
def test_doubtful_files_are_refused_with_the_place(write, text, message):
    with pytest.raises(InputError, match=r"data\.csv.*" + message):
        read_series(write(text))


def test_options_settle_what_is_open(write):
    frame = read_series(
        write('day,land,x\n01/02/2020,A,"1,234"\n01/02/2020,B,5\n'), dayfirst=True, decimal=",", where={"land": "A"}
    )
    assert frame["x"].to_dict() == {pd.Timestamp("2020-02-01"): 1.234}


def test_fred_zeros_are_missing_on_holidays_only(write):
    days = pd.bdate_range("2019-06-03", "2019-07-31", name="observation_date")
    spread = pd.Series(np.arange(len(days)) / 100 - 0.05, days, name="T10Y3M").round(2)
    spread["2019-07-04"] = 0
    read = read_series(write(spread.to_csv()))["T10Y3M"]
    assert list(read.index[read.isna()]) == [pd.Timestamp("2019-07-04")]
    assert read["2019-06-10"] == 0


def test_size_limits(tmp_path, write, monkeypatch):
    monkeypatch.setattr(open_file, "MAX_FILE_BYTES", 10_000)
    monkeypatch.setattr(open_file, "MAX_WORKBOOK_BYTES", 10_000)
    with pytest.raises(InputError, match="limit"):
        read_series(write(gzip.compress(b"0" * 20_000)))
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", "0" * 20_000)
    with pytest.raises(InputError, match="unpacks"):
        read_series(tmp_path / "big.xlsx")


def test_real_awkward_files():
    assert (
        read_series(public_file("news/authors/Mean_RR1_TBILL_CPI.xlsx")).at["2023-01-01", "RR1_TBILL_CPI_2"] == 1.2517
    )
    vix = read_series(public_file("news/authors/VIXCLS.xls"))["VIXCLS"]
    assert vix.min() > 9 and np.isnan(vix["2001-09-12"])
    assert read_series(public_file("sv_midas/shanghai_netease_gbk.csv")).at["1990-12-19", "收盘价"] == 99.98
    old_excel = next(open_file.read_sheets(Source(public_file("sv_midas/ksc_xrates.xls")).path))
    assert old_excel.cells[1, 0] == 1.8315


def test_joined_files_warn_once_of_all_the_series_on_which_they_differ(tmp_path, caplog):
    (tmp_path / "first.csv").write_text("date,a,b,c\n2020-01-13,1,2,3\n2020-01-14,1,2,3\n")
    (tmp_path / "second.csv").write_text("date,a,b,c\n2020-01-13,1,5,3\n2020-01-14,1,2,6\n")
    joined = read_joined([Source(tmp_path / "first.csv"), Source(tmp_path / "second.csv")])
    assert joined.to_numpy().tolist() == [[1, 2, 3], [1, 2, 3]]
    assert caplog.messages == ["The files differ on 'b', 'c'; the first file's values are used"]
