"""A known table, written in a layout drawn from a seed, must read back unchanged."""

import csv
import gzip
import io
import random
from dataclasses import dataclass

import numpy as np
import openpyxl
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.announcements import read_announcements
from macrofin.readers.bars import read_bars
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import read_high_low_close
from macrofin.readers.rate_files import read_cip
from macrofin.readers.source import Source

DAY_FORMATS = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%Y%m%d", "%d%b%Y", "%b %d, %Y", "%Y/%m/%d", "serial"]
TITLES = [["Daily figures"], ["Größe: all markets"], [], ["Source", "a vendor"], ["Prices, yields; and more"]]
NOTES = [["Source: a vendor, 2021"], ["All rights reserved"], ["Note: revised", "2021"]]
seeds = pytest.mark.parametrize("seed", range(25))


@dataclass
class Layout:
    random: random.Random

    def __post_init__(self):
        pick = self.random.choice
        self.container = pick(["text", "text", "text", "gzip", "xlsx"])
        self.separator = pick(",;\t|")
        self.encoding = pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
        self.marks = str.maketrans(pick([{",": ""}, {}, {",": "", ".": ","}, {",": ".", ".": ","}, {",": " "}]))
        self.day_format = pick(DAY_FORMATS)
        self.missing = pick(["", ".", "NA", "#N/A N/A", "--"])
        self.typed = self.container == "xlsx" and pick([True, False])

    def cell(self, value):
        if isinstance(value, pd.Timestamp):
            if self.typed:
                return value.to_pydatetime()
            serial = (value - pd.Timestamp("1899-12-30")).days
            return str(serial) if self.day_format == "serial" else value.strftime(self.day_format)
        if isinstance(value, float):
            if np.isnan(value):
                return self.missing
            return value if self.typed else f"{value:,.2f}".translate(self.marks)
        return value

    def rows(self, frame):
        chance = self.random
        frame = frame[chance.sample(list(frame), frame.shape[1])]
        case = chance.choice([str, str.upper, str.title, " {} ".format])
        body = [[self.cell(value) for value in row] for row in frame.itertuples(index=False)]
        body = body[:: chance.choice([1, -1])]
        for _ in range(chance.randrange(3)):
            at = chance.randrange(len(body))
            body.insert(at, chance.choice([[], body[at]]))
        gap = chance.randrange(2 * frame.shape[1])
        table = [[*row[:gap], "", *row[gap:]] if gap < len(row) else row for row in [list(map(case, frame)), *body]]
        notes = chance.sample(NOTES, chance.randrange(3))
        return [*chance.sample(TITLES, chance.randrange(4)), *table, *([[], *notes] if notes else [])]

    def write(self, frame, path):
        rows = self.rows(frame)
        if self.container == "xlsx":
            book = openpyxl.Workbook()
            book.active.append(["Read me first"])
            sheet = book.create_sheet("Data")
            for row in rows:
                sheet.append(row)
            book.save(path)
            return path
        text = io.StringIO()
        quoting = self.random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        ending = self.random.choice(["\n", "\r\n"])
        csv.writer(text, delimiter=self.separator, quoting=quoting, lineterminator=ending).writerows(rows)
        content = text.getvalue().encode(self.encoding)
        path.write_bytes(gzip.compress(content) if self.container == "gzip" else content)
        return path


@pytest.fixture
def saved(seed, tmp_path):
    return lambda frame: Layout(random.Random(seed)).write(frame, tmp_path / "table")


def days(seed, count=20):
    return pd.bdate_range(pd.Timestamp("1995-01-02") + pd.Timedelta(days=97 * (seed % 90)), periods=count)


def numbers(seed, shape, low=-3000.0):
    return np.random.default_rng(seed).uniform(low, 3000, shape).round(2)


@pytest.mark.parametrize("seed", range(100))
def test_series(seed, saved):
    values = numbers(seed, (20, 2))
    values[seed % 20, seed % 2] = np.nan
    path = saved(pd.DataFrame(values, columns=["rate", "größe"]).assign(date=days(seed)))
    found = read_series(path, ["rate", "größe"])
    assert list(found.index) == list(days(seed))
    np.testing.assert_array_equal(found, values)
    assert read_series(path).shape == values.shape


@seeds
def test_one_bad_cell_is_named(seed, saved):
    frame = pd.DataFrame({"date": days(seed), "rate": numbers(seed, 20).astype(object)})
    frame.loc[seed % 20, "rate"] = "12o.5"
    with pytest.raises(InputError, match=r"(?i)table.*row \d+, column 'rate': '12o.5' is not a number"):
        read_series(saved(frame))


@seeds
def test_prices(seed, saved):
    values = np.sort(numbers(seed, (20, 3), low=1.0))
    path = saved(pd.DataFrame(values, columns=["low", "close", "high"]).assign(date=days(seed)))
    np.testing.assert_array_equal(read_high_low_close(Source(path))[["low", "close", "high"]], values)


@seeds
def test_panels(seed, saved):
    values = numbers(seed, 40, low=1.0)
    source = Source(
        saved(pd.DataFrame({"ticker": ["GE"] * 20 + ["NA"] * 20, "date": [*days(seed)] * 2, "close": values}))
    )
    np.testing.assert_array_equal(read_panel(source, {"close": ()}, ["ticker"])["close"], values)
    np.testing.assert_array_equal(read_firm_prices([source])[["GE", "NA"]], values.reshape(2, 20).T)


@seeds
def test_firms(seed, saved):
    frame = pd.DataFrame({"ticker": ["GE", "KO", "NA"], "industry": ["Gas, oil", "Café", "Banks"]})
    frame["weight"] = numbers(seed, 3, low=1.0)
    found = read_firms(Source(saved(frame))).reset_index()
    assert found[list(frame)].to_numpy().tolist() == frame.to_numpy().tolist()


@seeds
def test_rates(seed, saved):
    values = numbers(seed, (20, 2))
    frame = pd.DataFrame(values, columns=["rho", "diff_y"]).assign(currency="BRL", tenor="3m", date=days(seed))
    np.testing.assert_array_equal(read_cip(Source(saved(frame))).loc["BRL", 0.25], values)


@seeds
def test_bars(seed, saved):
    values = numbers(seed, 60, low=1.0)
    frame = pd.DataFrame({"date": days(seed).repeat(3), "time": ["07:29", "07:30", "07:31"] * 20, "close": values})
    found = read_bars([Source(saved(frame))], [510])
    assert list(found.index) == list(days(seed) + pd.Timedelta(minutes=510))
    np.testing.assert_array_equal(found["close"], values[1::3])


@seeds
def test_calendars(seed, saved):
    values, dates = numbers(seed, (20, 2)), pd.date_range("2019-01-14", periods=20, freq="35D")
    frame = pd.DataFrame(values, columns=["actual", "forecast"])
    path = saved(frame.assign(date=dates, time="8:30am", currency="USD", event="CPI m/m"))
    found = read_announcements([Source(path)], {"CPI": "CPI m/m"})
    assert list(found["date"]) == list(dates)
    np.testing.assert_array_equal(found[["actual", "forecast"]], values)
