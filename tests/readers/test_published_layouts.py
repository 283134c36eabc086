"""Tables as publishers lay them out: dates across the top, several tables, several rows of headings, periods."""

import csv
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.panels import read_panel
from macrofin.readers.source import Source
from support import write_workbook

YEARS = ["2011-01-01", "2012-01-01", "2013-01-01"]
MONTHS = ["2011-01-01", "2011-02-01", "2011-03-01"]
QUARTERS = ["2011-01-01", "2011-04-01", "2011-07-01"]
TWO_SERIES = {"PE": [1.5, 2, 3], "CL": [np.nan, 5, 6]}
MONTHLY = "Made-up returns\n\n,A,B\n201101,1,4\n201102,2,5\n201103,3,6\n"


def assert_table(frame, dates, columns):
    expected = pd.DataFrame(columns, pd.DatetimeIndex(dates, name="date").as_unit("us"), dtype=float)
    pd.testing.assert_frame_equal(frame, expected)


def as_cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


@pytest.fixture(params=["csv", "xlsx"])
def save(request, write, tmp_path):
    def save_table(text):
        if request.param == "csv":
            return write(text)
        rows = [list(map(as_cell, row)) for row in csv.reader(io.StringIO(text))]
        write_workbook(tmp_path / "data.xlsx", {"Data": rows})
        return tmp_path / "data.xlsx"

    return save_table


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("Updated,2024-06-28\n\nCountry Name,Code,2011,2012,2013,\nPE,x,1.5,2,3,\nCL,y,,5,6,\n", YEARS),
        ("Code,Country,2011,2012,2013,Estimates Start After\n7,PE,1.5,2,3,2012\n8,CL,n/a,5,6,2011\n\nSource\n", YEARS),
        ("Series Name,Country,2011 [YR2011],2012 [YR2012],2013 [YR2013]\nGDP,PE,1.5,2,3\nGDP,CL,..,5,6\n", YEARS),
        ("Country,2011M1,2011M2,2011M3,Base Year\nPE,1.5,2,3,2010=100\nCL,,5,6,2010=100\n", MONTHS),
        ("FREQ,REF_AREA,Reference area,2011-03,2011-02,2011-01\nM,PE,Peru,3,2,1.5\nM,CL,Chile,6,5,NaN\n", MONTHS),
        ("TIME,2011-01,,2011-02,,2011-03,\nGEO,,,,,,\nPE,1.5,p,2,,3,\nCL,:,,5,e,6,\n\n:,not available\n", MONTHS),
        (",2011Q1,2011Q2,2011Q3\nPE,1.5,2,3\nCL,,5,6\n", QUARTERS),
        ("Line,,2011,,\n,,Q1,Q2,Q3\n1,PE,1.5,2,3\n2,CL,,5,6\n", QUARTERS),
        ("Name,2011,2011,2011\n,JAN,FEB,MAR\nPE,1.5,2,3\nCL,,5,6\n", MONTHS),
    ],
)
def test_dates_across_the_top(save, caplog, text, dates):
    assert_table(read_series(save(text)), dates, TWO_SERIES)
    assert not caplog.text


def test_eurostat_keys_and_flags(write):
    path = write("unit,geo\\TIME_PERIOD\t2011-01 \t2011-02 \t2011-03 \nPC,PE\t1.5 p\t2 \t3 be\nPC,CL\t: c\t5 \t6 \n")
    assert_table(read_series(path), MONTHS, TWO_SERIES)
    assert list(read_series(path, where={"geo": "CL"})) == ["CL"]


def test_rows_are_named_by_what_tells_them_apart(save):
    path = save("Country,Indicator,2011,2012\nPE,GDP,1,2\nPE,CPI,3,4\nCL,GDP,5,6\n")
    assert list(read_series(path)) == ["PE GDP", "PE CPI", "CL GDP"]
    assert_table(read_series(path, where={"Country": "PE"}), YEARS[:2], {"GDP": [1, 2], "CPI": [3, 4]})


def test_longer_periods_and_totals_across_are_left_out_with_a_warning(save, caplog):
    path = save("Name,2011,2011M1,2011M2,2011M3,Total\nPE,9,1,2,3,6\n")
    assert_table(read_series(path), MONTHS, {"PE": [1, 2, 3]})
    assert "column '2011': left out" in caplog.text
    assert "column 'Total': left out" in caplog.text
    assert_table(read_series(path, table=2), YEARS[:1], {"PE": [9]})


def test_a_bad_cell_across_is_named_where_the_user_sees_it(write):
    with pytest.raises(InputError, match="column 3, series 'PE': '2x' is not a number"):
        read_series(write("Name,2011,2012,2013\nPE,1,2x,3\n"))


def test_dates_down_win_over_dates_across(save):
    frame = read_series(save(",2012-01-15,2012-02-15\n2011-01,1,4\n2011-02,2,5\n2011-03,3,6\n"))
    assert_table(frame, MONTHS, {"2012-01-15": [1, 2, 3], "2012-02-15": [4, 5, 6]})


@pytest.mark.parametrize("between", ["\nAnnual\n,A,B\n", "\n", "Year,A,B\n", "Annual\n"])
def test_an_annual_table_under_the_monthly_one(save, caplog, between):
    path = save(f"{MONTHLY}{between}2011,7,9\n2012,8,10\n\nCopyright 2021\n")
    assert_table(read_series(path), MONTHS, {"A": [1, 2, 3], "B": [4, 5, 6]})
    assert "read only table 1" in caplog.text
    assert_table(read_series(path, table=2), YEARS[:2], {"A": [7, 8], "B": [9, 10]})


def test_two_monthly_tables_need_a_choice(save):
    path = save(f"{MONTHLY}\nEqual weights\n,A,B\n201101,7,9\n201102,8,10\n")
    with pytest.raises(InputError, match=r"row 9: a second table.*`table`.*Equal weights"):
        read_series(path)
    assert_table(read_series(path, table=2), MONTHS[:2], {"A": [7, 8], "B": [9, 10]})
    with pytest.raises(InputError, match="tables number 2"):
        read_series(path, table=3)


def test_a_page_break_starts_no_table(save):
    assert read_series(save(f"{MONTHLY}\nPage two\n,A,B\n201104,7,9\n"))["A"].tolist() == [1, 2, 3, 7]


def test_spaced_headings_stand_over_the_values(write):
    text = "These returns were made up for a test\n\n      A  B\n201101  1  4\n201102  2  5\n201103  3  6\n"
    assert_table(read_series(write(text)), MONTHS, {"A": [1, 2, 3], "B": [4, 5, 6]})


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (
            ",Stock,Date,Real,Total\n,Index,,,Return\nDate,P,Share,Price,Price",
            "P|Date Share|Real Price|Total Return Price",
        ),
        ("Date,US,,UK,\n,GDP,CPI,GDP,CPI", "US GDP|US CPI|UK GDP|UK CPI"),
        (",US,,UK,\n,GDP,CPI,GDP,CPI\nDate,real,real,real,real", "US GDP real|US CPI real|UK GDP real|UK CPI real"),
    ],
)
def test_headings_over_several_rows(save, header, names):
    frame = read_series(save(f"{header}\n2011.01,1,2011.04,3,4\n2011.02,5,2011.12,7,8\n"))
    assert list(frame) == names.split("|")
    assert list(frame.index) == list(pd.DatetimeIndex(MONTHS[:2]))
    assert frame.iloc[1].tolist() == [5, 2011.12, 7, 8]


@pytest.mark.parametrize(
    ("periods", "dates"),
    [("M01 M02 M03 M13", MONTHS), ("Q01 Q02 Q03 Q05", QUARTERS), ("Jan Feb Mar Annual", MONTHS)],
)
def test_a_year_and_a_named_period(save, caplog, periods, dates):
    path = save("id,year,period,value\n" + "".join(f"X,2011,{name},{k}\n" for k, name in enumerate(periods.split())))
    assert_table(read_series(path), dates, {"value": [0, 1, 2]})
    assert "row 5: left out 1 rows" in caplog.text
    assert_table(read_panel(Source(path), {"value": ()}, ["id"]).loc["X"], dates, {"value": [0, 1, 2]})
    assert_table(read_series(path, where={"period": periods.split()[-1]}), YEARS[:1], {"value": [3]})


def test_monthly_blocks_are_joined_by_month(save):
    frame = read_series(save("Date,A,Date,B\n2011-03-31,1,2011-03-31,3\n2011-04-29,2,2011-04-30,4\n"))
    assert_table(frame, ["2011-03-31", "2011-04-29"], {"A": [1, 2], "B": [3, 4]})


def test_monthly_releases_keep_their_days(save):
    assert len(read_series(save("Date,A,Date,B\n2011-03-11,1,2011-03-17,3\n2011-04-08,2,2011-04-15,4\n"))) == 4


def test_value_labels_name_the_units(tmp_path):
    path = tmp_path / "panel.dta"
    frame = pd.DataFrame({"land": np.int8([1, 2, 3]), "year": 2011, "gdp": [4.0, 5.0, 6.0]})
    frame.to_stata(path, write_index=False, value_labels={"land": {1: "Peru", 2: "Other", 3: "Other"}})
    for value in ("Peru", "1"):
        assert_table(read_series(path, where={"land": value}), YEARS[:1], {"land": [1], "gdp": [4]})
    panel = read_panel(Source(path), {"gdp": ()}, ["land"])["gdp"].droplevel("date")
    assert panel.to_dict() == {"Peru": 4, "Other (2)": 5, "Other (3)": 6}


def test_zip_archives(tmp_path):
    path = tmp_path / "data.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("README.txt", "About the data")
        archive.writestr("tables/a.csv", "date,x\n2011,1\n")
    assert_table(read_series(path), YEARS[:1], {"x": [1]})
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("b.csv", "date,x\n2011,2\n")
    with pytest.raises(InputError, match=r"a\.csv, b\.csv.*`sheet`"):
        read_series(path)
    assert_table(read_series(path, sheet="b.csv"), YEARS[:1], {"x": [2]})
