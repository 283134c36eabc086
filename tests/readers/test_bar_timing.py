"""Stamps, zones and months of minute bars, on random walks that jump after 08:30 and 10:00 in New York."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.studies.news.data.window_returns import hourly_returns, minute_returns

NEW_YORK = "America/New_York"
MINUTES = np.arange(7 * 60, 12 * 60)


def closes(days=60, jump=8.0, seed=1):
    """By the end of each bar."""
    moves = np.random.default_rng(seed).normal(0, 1e-4, (days, len(MINUTES)))
    moves[:, np.isin(MINUTES, [8 * 60 + 31, 10 * 60 + 1])] *= jump
    dates = pd.bdate_range("2021-02-01", periods=days).to_numpy()
    ends = (dates[:, None] + MINUTES.astype("timedelta64[m]")).ravel()
    return pd.Series(100 * np.exp(moves.cumsum()), pd.DatetimeIndex(ends, name="timestamp"), name="close")


def as_file(prices, zone=NEW_YORK, stamp="end"):
    stamps = prices.index.tz_localize(NEW_YORK).tz_convert(zone).tz_localize(None)
    return prices.set_axis(stamps - pd.Timedelta(minutes=1 if stamp == "start" else 0)).to_csv()


def returns(*paths, **options):
    return minute_returns([Source(path, **options) for path in paths], ["08:30", "10:00"], [1])["1"]


@pytest.mark.parametrize("stamp", ["start", "end"])
@pytest.mark.parametrize("zone", [NEW_YORK, "America/Chicago", "Europe/Berlin"])
def test_either_stamp_gives_the_same_window_without_a_word(write, caplog, zone, stamp):
    prices = closes()
    found = returns(write(as_file(prices, zone, stamp)), timezone=zone, stamp=stamp).xs("08:30", level="slot")
    expected = 100 * np.log(prices.at_time("08:31").to_numpy() / prices.at_time("08:29").to_numpy())
    assert_allclose(found, expected)
    assert not caplog.text


def test_start_stamps_stop_the_run_unless_the_user_says_otherwise(write, caplog):
    path = write(as_file(closes(), stamp="start"))
    with pytest.raises(InputError, match="`stamp` to start"):
        returns(path, timezone=NEW_YORK)
    returns(path, timezone=NEW_YORK, stamp="end")
    assert "`stamp` to start" in caplog.text


def test_end_stamps_declared_as_starts_get_a_warning(write, caplog):
    returns(write(as_file(closes())), timezone=NEW_YORK, stamp="start")
    assert "`stamp` to end" in caplog.text


def test_new_york_bars_are_not_taken_for_chicagos(write, caplog):
    path = write(as_file(closes()))
    with pytest.raises(InputError, match=r"no stated zone.*`timezone`"):
        returns(path)
    returns(path, timezone="America/Chicago")
    assert "`timezone`" in caplog.text


@pytest.mark.parametrize("days", [2, 5, 30])
def test_a_random_walk_raises_no_false_alarm(write, caplog, days):
    for seed in range(8):
        returns(write(as_file(closes(days, 1.0, seed), "America/Chicago")))
    assert not caplog.text


def test_years_without_any_jump_get_a_warning(write, caplog):
    returns(write(as_file(closes(300, 1.0), "America/Chicago")))
    assert "do not jump at 08:30 or 10:00" in caplog.text


def test_missing_and_repeated_months_are_reported(write, caplog):
    prices = closes(100)
    february = prices["2021-02":"2021-02"]
    relabelled = february.set_axis(february.index + pd.DateOffset(months=4))
    parts = {"feb": february, "mar": february, "apr": prices["2021-04":"2021-05"], "jun": relabelled}
    returns(*(write(as_file(part), f"{name}.csv") for name, part in parts.items()), timezone=NEW_YORK)
    assert "mar.csv repeats the bars of 2021-02 in feb.csv" in caplog.text
    assert "no bars in 2021-03," in caplog.text
    assert "the prices of 2021-06 repeat those of 2021-02" in caplog.text


def test_hourly_bars_stamped_at_their_end(write):
    path = write("Time,Open,Close\n2021-03-12 13:00,100,101\n2021-03-12 14:00,100,102\n")
    assert_allclose(hourly_returns([Source(path, stamp="end")], ["08:30"], 5)["5"], 100 * np.log(1.02))
