import gzip
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from macrofin.errors import ConfigError, InputError
from macrofin.readers.bars import read_bars
from macrofin.readers.source import Source
from macrofin.studies.news.data.window_returns import hourly_returns, minute_returns

# The Friday before and the Monday after New York's clocks change; Europe's change two weeks later.
STAMPS = pd.DatetimeIndex(
    [f"2021-03-{day} 08:{minute}" for day in (12, 15) for minute in range(20, 41)], tz="America/New_York"
)
CLOSES = 100 + np.arange(len(STAMPS)) ** 2 / 100
EXPECTED = 100 * np.log([CLOSES[15] / CLOSES[5], CLOSES[36] / CLOSES[26]])


def bars(zone="America/Chicago", time="%H:%M"):
    local = STAMPS.tz_convert(zone)
    return pd.DataFrame(
        {"Symbol": "ES", "Date": local.strftime("%m/%d/%Y"), "Time": local.strftime(time), "Close": CLOSES}
    )


def returns(path, **options):
    return minute_returns([Source(path, **options)], ["08:30"], [5])["5"].to_numpy()


@pytest.mark.parametrize("time", ["%H:%M", "%H:%M:%S", "%H:%M:%S.000", "%I:%M %p"])
@pytest.mark.parametrize("zone", ["America/Chicago", "America/New_York", "UTC", "Europe/Berlin"])
def test_the_same_window_from_any_zone_and_resolution(write, zone, time):
    np.testing.assert_allclose(returns(write(bars(zone, time).to_csv(index=False)), timezone=zone), EXPECTED)


def test_resaved_files(write, tmp_path):
    plain = bars().to_csv(index=False)
    bars().to_parquet(tmp_path / "bars.parquet")
    for path in (
        write("Minute bars\n\n" + plain + "\nSource: a vendor\n", "titled.csv"),
        write(bars()[::-1].rename(columns=str.upper).to_csv(index=False, sep=";", decimal=","), "german.csv", "utf-16"),
        write(gzip.compress((plain + plain.partition("\n")[2]).encode()), "twice.csv.gz"),
        write(bars().assign(Time=bars()["Date"] + " " + bars()["Time"]).drop(columns="Date").to_csv(), "joined.csv"),
        tmp_path / "bars.parquet",
    ):
        np.testing.assert_allclose(returns(path), EXPECTED)


def test_a_missing_bar_is_not_filled(write):
    np.testing.assert_allclose(returns(write(bars().drop(15).to_csv(index=False))), [np.nan, EXPECTED[1]])


def test_hourly_bars_follow_the_clock_change(write):
    rows = [f"2021-03-{day} {hour}:00:00\t100\t{100 + hour}" for day in (12, 15) for hour in (12, 13)]
    found = hourly_returns([Source(write("Time\tOpen\tClose\n" + "\n".join(rows)))], ["08:30"], 5)
    np.testing.assert_allclose(found["5"], 100 * np.log([1.13, 1.12]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("07:35,102.25", "07:35,0", "row 17, column 'Close'.*zero"),
        ("07:35,102.25", "07:35,1,102.25", "row 17: more fields"),
        ("07:35,102.25", "7h35,102.25", "row 17, column 'Time'"),
        ("07:36", "07:35", "row 18.*also in row 17"),
        ("Close", "Last", "no column is named 'close'"),
    ],
)
def test_faults_are_located(write, old, new, message):
    with pytest.raises(InputError, match=message):
        returns(write(bars().to_csv(index=False).replace(old, new, 1)))


def test_a_split_cell_deep_in_the_file_is_located(write):
    text = bars().to_csv(index=False) + "ES,03/16/2021,01:00,100\n" * 20_000 + "ES,03/16/2021,01:01,1,100\n"
    with pytest.raises(InputError, match="row 20044: not as many fields"):
        returns(write(text))


def test_a_wrong_zone_is_an_error(write):
    with pytest.raises(InputError, match="timezone"):
        returns(write(bars("UTC").to_csv(index=False)))
    with pytest.raises(ConfigError, match="not a time zone"):
        read_bars([Source(write("x"), timezone="Chicago")], [510])


@pytest.mark.slow
def test_ten_million_rows_need_under_a_gigabyte(tmp_path):
    day = "".join(
        f"ES,DATE,{minute // 60:02}:{minute % 60:02},1.25,1.25,1.25,{1000 + minute}.25,10\n" for minute in range(1440)
    )
    with (tmp_path / "big.csv").open("w") as stream:
        stream.write("Symbol,Date,Time,Open,High,Low,Close,Volume\n")
        stream.writelines(
            day.replace("DATE", f"{date:%m/%d/%Y}") for date in pd.bdate_range("1995-01-02", periods=6945)
        )
    script = (
        "import sys, psutil, resource; from macrofin.readers.source import Source\n"
        "from macrofin.studies.news.data.window_returns import minute_returns\n"
        "found = minute_returns([Source(sys.argv[1])], ['08:30', '10:00'], [1, 5, 10])\n"
        "print(found.count().sum(), resource.getrusage(0).ru_maxrss >> (20 if psutil.MACOS else 10))"
    )
    count, megabytes = map(int, subprocess.check_output([sys.executable, "-c", script, tmp_path / "big.csv"]).split())
    (tmp_path / "big.csv").unlink()
    assert count == 6945 * 6
    assert megabytes < 1000
