"""A known table, in a seeded mixture of publishers' habits, is read right or refused."""

import csv
import io
import random
import zipfile

import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from support import write_workbook

NAMES = ["Peru", "Chile", "Ghana"]
# For each frequency, the ways to write a date. A doubtful one may be refused, but then `date_numbers` settles it.
SPELLINGS = {
    "MS": {
        "iso": lambda day: f"{day:%Y-%m}",
        "imf": lambda day: f"{day.year}M{day.month}",
        "yyyymm": lambda day: 100 * day.year + day.month,
        "stata_months": lambda day: 12 * (day.year - 1960) + day.month - 1,
    },
    "QS": {"iso": lambda day: f"{day.year}-Q{day.quarter}", "yyyyq": lambda day: 10 * day.year + day.quarter},
    "YS": {"year": lambda day: day.year},
    "B": {
        "iso": lambda day: f"{day:%Y-%m-%d}",
        "excel": lambda day: (day - pd.Timestamp("1899-12-30")).days,
        "stata_days": lambda day: (day - pd.Timestamp("1960-01-01")).days,
        "unix": lambda day: int(day.timestamp()),
    },
}
COUNTS = ("stata_months", "yyyyq", "excel", "stata_days", "unix")


def known_table(chance, frequency):
    start = f"{chance.randrange(1967, 2000)}-{chance.randrange(1, 13)}-01"
    dates = pd.date_range(start, periods=chance.randrange(5, 25), freq=frequency, name="date", unit="us")
    values = [[round(chance.uniform(-9, 9), 2) for _ in NAMES] for _ in dates]
    frame = pd.DataFrame(values, pd.DatetimeIndex(dates, freq=None), NAMES)
    frame.iloc[chance.randrange(len(dates)), chance.randrange(len(NAMES))] = np.nan
    return frame


def written_values(chance, frame):
    gap = chance.choice([None, "..", ": c", "NA", -99.99, -999])
    flag = chance.choice(["", " p", "(e)", "*"])

    def cell(value):
        if np.isnan(value):
            return gap
        return f"{value}{flag}" if flag and chance.random() < 0.3 else value

    return [list(map(cell, row)) for row in frame.to_numpy().tolist()]


def across(dates, values):
    rows = [["Code", "Country", *dates]]
    for number, name in enumerate(NAMES):
        rows.append([900 + number, name, *(row[number] for row in values)])
    return rows


def down(chance, dates, values, years):
    rows = [["date", *NAMES], *([date, *row] for date, row in zip(dates, values, strict=True))]
    if len(years) and chance.random() < 0.4:
        rows += [[], ["Annual figures"], rows[0], *([year, 1.5, 2.5, 3.5] for year in years)]
    return rows


def saved(chance, rows, folder):
    path = folder / "data"
    container = chance.choice(["text", "zip", "xlsx"])
    if container == "xlsx":
        write_workbook(path, {"Data": rows})
        return path
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",\t;")).writerows(rows)
    if container == "text":
        path.write_bytes(text.getvalue().encode(chance.choice(["utf-8", "utf-16"])))
        return path
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("data.csv", text.getvalue())
    return path


@pytest.mark.parametrize("seed", range(150))
def test_right_or_refused(tmp_path, seed):
    chance = random.Random(seed)
    frequency = chance.choice(list(SPELLINGS))
    spelling = chance.choice(list(SPELLINGS[frequency]))
    frame = known_table(chance, frequency)
    ordered = frame[:: chance.choice([1, -1])]
    dates = list(map(SPELLINGS[frequency][spelling], ordered.index))
    values = written_values(chance, ordered)
    spoilt = chance.random() < 0.15
    if spelling not in COUNTS and not spoilt and chance.random() < 0.5:
        rows = across(dates, values)
    else:
        if spoilt:
            dates[chance.randrange(len(dates))] = chance.choice(["#NAME?", 7.5])
        rows = down(chance, dates, values, [] if frequency == "YS" else frame.index.year.unique().tolist())
    titles = chance.choice([[], [["Made-up figures"], []], [["Missing data are indicated by -99.99 or -999."], []]])
    path = saved(chance, titles + rows + chance.choice([[], [[], ["Source: nobody"]]]), tmp_path)
    if spoilt:
        with pytest.raises(InputError):
            read_series(path)
        return
    try:
        found = read_series(path)
    except InputError as error:
        assert spelling in COUNTS and "`date_numbers`" in str(error)
        found = read_series(path, date_numbers=spelling)
    pd.testing.assert_frame_equal(found, frame)
