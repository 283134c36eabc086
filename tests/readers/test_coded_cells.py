"""Numbers that stand for dates or for no value, flags, and stamps with an offset."""

import numpy as np
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.prices import read_closes
from macrofin.readers.source import Source

WORKDAYS = pd.bdate_range("2015-03-23", periods=12)


def dated(cells, heading="date", first=1):
    return f"{heading},close\n" + "".join(f"{cell},{first + k}\n" for k, cell in enumerate(cells))


def days_since(start, days):
    return (days - pd.Timestamp(start)).days


@pytest.mark.parametrize(
    ("heading", "cells", "dates"),
    [
        ("date", [19953, 19954, 19961], ["1995-07", "1995-10", "1996-01"]),
        ("yyyyq", [19951, 19952], ["1995-01", "1995-04"]),
        ("date", [199503, 199504, 199601], ["1995-07", "1995-10", "1996-01"]),
        ("date", days_since("1960", WORKDAYS), WORKDAYS),
        ("date", days_since("1960", pd.bdate_range("1965", periods=20)), pd.bdate_range("1965", periods=20)),
        ("date", days_since("1899-12-30", pd.bdate_range("1955", periods=20)), pd.bdate_range("1955", periods=20)),
        ("date", [18264, 18295, 18323], ["1950-01", "1950-02", "1950-03"]),
        ("timestamp", 86_400 * days_since("1970", WORKDAYS), WORKDAYS),
        ("open_time", [1427068800_000, 1427155200_000_000], WORKDAYS[:2]),
        ("time", [201503230830, 201503230831], ["2015-03-23 08:30", "2015-03-23 08:31"]),
        ("when", ["20150323 083000", "20150323 083100"], ["2015-03-23 08:30", "2015-03-23 08:31"]),
    ],
)
def test_what_numbers_count_is_decided_on_the_column(write, heading, cells, dates):
    assert list(read_series(write(dated(cells, heading))).index) == list(map(pd.Timestamp, dates))


@pytest.mark.parametrize(
    ("cells", "kind", "first"),
    [
        ([660, 661, 662], "stata_months", "2015-01-01"),
        ([-4, -3, 220], "stata_quarters", "1959-01-01"),
        ([20089, 20120, 20148], "stata_days", "2015-01-01"),
        ([20089, 20120, 20148], "excel", "1954-12-31"),
        ([19951, 19952], "yyyyq", "1995-01-01"),
        (86_400_000 * days_since("1960", WORKDAYS), "stata_ms", "2015-03-23"),
        (86_400 * days_since("1960", WORKDAYS), "sas_seconds", "2015-03-23"),
    ],
)
def test_doubtful_counts_need_the_option(write, cells, kind, first):
    path = write(dated(cells))
    with pytest.raises(InputError, match=f"row 2.*`date_numbers`.*{kind}"):
        read_series(path)
    assert read_series(path, date_numbers=kind).index[0] == pd.Timestamp(first)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("2015-03-23 2015-03-24 230 2015-03-26", "row 4.*'230' is not a date"),
        ("20150323 30000 20150325", "row 3.*'30000' is not a date"),
        ("42086 42087 230 42089", "row 4.*'230' is not a date"),
        ("201501 201502 2015", "row 4.*'2015' is not a date"),
        ("2013 2014 215 2016", "row 4.*'215' is not a date"),
        ("#NAME? 2015-03-24 2015-03-25", r"row 2.*'#NAME\?'.*date is lost"),
        ("2015-03-24 2015-03-25 #VALUE!", "row 4.*'#VALUE!'.*date is lost"),
    ],
)
def test_a_stray_cell_is_no_date(write, cells, message):
    with pytest.raises(InputError, match=message):
        read_series(write(dated(cells.split())))


@pytest.mark.parametrize("zone", ["Europe/Paris", "Asia/Tokyo"])
def test_local_midnights_written_in_utc(write, tmp_path, zone):
    stamps = WORKDAYS.tz_localize(zone).tz_convert("UTC")
    pd.DataFrame({"date": stamps, "close": 1.0}).to_parquet(tmp_path / "data.parquet")
    unix = [int(stamp.timestamp()) for stamp in stamps]
    for path in (write(dated(stamps)), write(dated(unix), "unix.csv"), tmp_path / "data.parquet"):
        assert list(read_closes(Source(path, timezone=zone)).index) == list(WORKDAYS)
        with pytest.raises(InputError, match=r"stamped in UTC.*`timezone`"):
            read_series(path)


@pytest.mark.parametrize(("clock", "zone"), [("21:00", None), ("00:00", "America/New_York")])
def test_utc_stamps_that_name_their_day(write, caplog, clock, zone):
    # A close that went from 1 to 2 would be reported as a split.
    path = write(dated(WORKDAYS.strftime(f"%Y-%m-%dT{clock}Z"), first=100))
    assert list(read_closes(Source(path, timezone=zone)).index) == list(WORKDAYS)
    assert not caplog.text


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("date,RET\n2015-01,0.5\n2015-02,C\n2015-03,-0.25\n", False),
        ("date,x\n2015-01,0.5\n2015-02,.a\n2015-03,-0.25\n", False),
        ("Missing data are shown as -99.99.\ndate,x\n2015-01,0.5\n2015-02,-99.99\n2015-03,-0.25\n", False),
        ("date,x\n2015-01,0.5\n2015-02,9999\n2015-03,-0.25\n\nNote: 9999 = not available\n", False),
        ("date,x\n2015-01,0.5\n2015-02,-999\n2015-03,-0.25\n", True),
        ("date,x\n2015-01,0.5 p\n2015-02,: c\n2015-03,-0.25(R)\n", True),
    ],
)
def test_codes_and_flags(write, caplog, text, warns):
    np.testing.assert_array_equal(read_series(write(text)), [[0.5], [np.nan], [-0.25]])
    assert bool(caplog.text) == warns


def test_a_true_value_that_looks_like_a_code_stays(write):
    assert read_series(write("date,x\n2015,-870\n2016,-999\n"))["x"].tolist() == [-870, -999]
    assert read_series(write("date,x\n2015,1.5\n2016,-999\n"), missing=[])["x"].tolist() == [1.5, -999]


def test_a_unit_is_no_flag(write):
    with pytest.raises(InputError, match="'2 bn' is not a number"):
        read_series(write("date,x\n2015,900\n2016,2 bn\n"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("date,x\nlatest,9\n2015,1\n2016,2\n", "row 2: skipped a row with numbers"),
        ("date,x,y\n2015,1,1.5 km\n2016,2,2.5 km\n", "column 'y': left out"),
        ("date,x\n2015,1\n2016,2\n2016,2\n", "duplicate"),
    ],
)
def test_nothing_is_dropped_without_a_warning(write, caplog, text, warning):
    assert read_series(write(text)).to_numpy().tolist() == [[1], [2]]
    assert warning in caplog.text
