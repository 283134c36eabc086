"""The quick path gives what the careful one gives, or leaves the file to it."""

import random

import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.readers.tabular import read_plain

ROWS = 60
ODD_VALUES = ["inf", "-nan", "1_0", "1,5", "2.5 p", "3%", "x", "-999", "#N/A Requesting Data...", "", " 7 ", "1e3", '"']
ODD_DATES = ["115", "NA", "", "#NAME?", "2015", "2015-02-30", "2015-01-05", "Total", "date"]
ODD_LINES = ["", "Source: a vendor", "date,p,q,r", "2016-01-04,1", "2016-01-04,1,2,3,4", ",,,"]


@pytest.fixture(autouse=True)
def small_files_qualify(monkeypatch):
    monkeypatch.setattr(read_plain, "MIN_BYTES", 0)
    monkeypatch.setattr(read_plain, "_SAMPLE_BYTES", 0)


def table(day_format="%Y-%m-%d"):
    values = np.random.default_rng(0).normal(size=(ROWS, 3))
    days = pd.bdate_range("2015-01-01", periods=ROWS).strftime(day_format)
    return [["date", "a", "b", "c"], *([day, *map(str, row)] for day, row in zip(days, values, strict=True))]


def joined(rows, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


def outcome(path, **options):
    try:
        return read_series(path, **options)
    except InputError as error:
        return str(error)


def assert_paths_agree(monkeypatch, caplog, path, **options):
    quick = outcome(path, **options)
    quick_warnings = set(caplog.messages)
    caplog.clear()
    monkeypatch.setattr(read_plain, "MIN_BYTES", np.inf)
    careful = outcome(path, **options)
    assert set(caplog.messages) == quick_warnings
    if isinstance(careful, str):
        assert quick == careful
    else:
        pd.testing.assert_frame_equal(quick, careful, check_exact=True)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (joined(table()), {}),
        (joined(table()), {"columns": ["c", "a"]}),
        (joined(table()) + "2016-01-04,NA,#N/A N/A,.\nNA,NA,NA,NA\n\n", {}),
        (joined(table()) + "2016-01-04,-999,5,1\n", {"missing": [5]}),
        ("\ufeffGröße; missing is 999\n\n" + joined(table(), "\t", "\r\n") + "2014-01-02\t999\t1\t2\r\n", {}),
        (joined(table("%d/%m/%Y"), ";").replace(".", ","), {}),
        (joined(table("%Y%m%d")).removeprefix("date"), {}),
        (joined(table('"%Y-%m-%d 23:00Z"')), {"timezone": "Europe/Paris"}),
        (joined([str(number or ""), *row] for number, row in enumerate(table("%Y-%m-%d %H:%M"))), {}),
    ],
    ids=["clean", "columns", "gaps", "codes", "title", "commas", "unnamed", "zone", "row numbers"],
)
def test_plain_files_take_the_quick_path(write, monkeypatch, caplog, text, options):
    path = write(text)
    reading = {name: value for name, value in options.items() if name != "columns"}
    assert read_plain.read_plain(Source(path, **reading), None, None, ()) is not None
    assert_paths_agree(monkeypatch, caplog, path, **options)


@pytest.mark.parametrize("seed", range(80))
def test_an_odd_cell_below_the_sample(write, monkeypatch, caplog, seed):
    chance = random.Random(seed)
    rows = table(chance.choice(["%Y-%m-%d", "%Y%m%d", "%m/%d/%Y"]))
    row = chance.choice([chance.randrange(20, ROWS), ROWS])
    column = chance.randrange(5)
    if column == 4:
        rows.insert(row + 1, [chance.choice(ODD_LINES)])
    else:
        rows[row][column] = chance.choice(ODD_VALUES if column else ODD_DATES)
    assert_paths_agree(monkeypatch, caplog, write(joined(rows)))


def test_other_dates_that_start_below_the_sample(write, monkeypatch, caplog):
    rows = table()
    for number, row in enumerate(rows[1:]):
        row[2] = "" if number < 35 else str(20170101 + number - 35)
    assert_paths_agree(monkeypatch, caplog, write(joined(rows)))
