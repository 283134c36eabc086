"""Two days of minute bars as vendors write them, each stamped at its start."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import InputError
from macrofin.readers.source import Source
from macrofin.studies.news.data.window_returns import minute_returns

NEW_YORK = "America/New_York"
ATHENS = "Europe/Athens"
DAYS = [pd.date_range(f"{day} 07:00", periods=300, freq="min", tz=NEW_YORK) for day in ("2022-02-04", "2022-05-13")]
STARTS = DAYS[0].append(DAYS[1])
PRICES = "Open,High,Low,Close"
# The header, the zone of the stamps, their format, and the `timezone` that has to be given.
LAYOUTS = {
    "metatrader 4": ("", ATHENS, "%Y.%m.%d,%H:%M", ATHENS),
    "metatrader 5": ("<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>", ATHENS, "%Y.%m.%d,%H:%M:%S", ATHENS),
    "kibot": ("", NEW_YORK, "%m/%d/%Y,%H:%M", NEW_YORK),
    "with a symbol": ("", NEW_YORK, "ES,%Y%m%d,%H%M", NEW_YORK),
    "one stamp": ("", NEW_YORK, "%Y-%m-%d %H:%M:%S", NEW_YORK),
    "histdata": ("", "Etc/GMT+5", "%Y%m%d %H%M%S", "Etc/GMT+5"),
    "digits": (f"time,{PRICES}", NEW_YORK, "%Y%m%d%H%M", NEW_YORK),
    "dukascopy": (f"Gmt time,{PRICES}", "UTC", "%d.%m.%Y %H:%M:%S.000", None),
    "dukascopy, local": (f"Local time,{PRICES}", ATHENS, "%d.%m.%Y %H:%M:%S.000 GMT%z", None),
    "unix seconds": (f"timestamp,{PRICES}", "UTC", 1, None),
    "unix milliseconds": ("", "UTC", 1000, None),
    "unix nanoseconds": (f"ts_event,{PRICES}", "UTC", 10**9, None),
}


def closes(jump):
    moves = np.random.default_rng(2).normal(0, 1e-4, len(STARTS))
    moves[STARTS.strftime("%H:%M") == "08:30"] += jump
    return pd.Series(100 * np.exp(moves.cumsum()), STARTS).round(4)


def as_text(prices, header, zone, spelling):
    is_count = isinstance(spelling, int)
    stamps = STARTS.as_unit("s").asi8 * spelling if is_count else STARTS.tz_convert(zone).strftime(spelling)
    lines = [f"{stamp},{p - 0.1:.4f},{p + 1:.4f},{p - 1:.4f},{p}" for stamp, p in zip(stamps, prices, strict=True)]
    return "\n".join([header, *lines]).lstrip()


def returns(path, **options):
    return minute_returns([Source(path, **options)], ["08:30", "10:00"], [5])["5"].xs("08:30", level="slot")


def expected(prices):
    return 100 * np.log(prices.at_time("08:34").to_numpy() / prices.at_time("08:24").to_numpy())


@pytest.mark.parametrize("jump", [0, 0.01])
@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_gives_the_window_once_its_stamp_is_declared(write, name, jump):
    *layout, timezone = LAYOUTS[name]
    prices = closes(jump)
    path = write(as_text(prices, *layout))
    assert_allclose(returns(path, timezone=timezone, stamp="start"), expected(prices))
    with pytest.raises(InputError, match="`stamp`"):
        returns(path, timezone=timezone)


def test_unix_stamps_in_parquet(tmp_path):
    prices = closes(0.01)
    pd.DataFrame({"time": STARTS.as_unit("ms").asi8, "close": prices.to_numpy()}).to_parquet(tmp_path / "bars.parquet")
    assert_allclose(returns(tmp_path / "bars.parquet", stamp="start"), expected(prices))


@pytest.mark.parametrize(("header", "jump"), [("", 0), (f"Date,Time,{PRICES}", 0.01)])
def test_two_days_in_new_york_are_not_taken_for_chicagos(write, header, jump):
    with pytest.raises(InputError, match="`timezone`"):
        returns(write(as_text(closes(jump), header, NEW_YORK, "%m/%d/%Y,%H:%M")), stamp="start")


def test_prices_in_another_order_need_a_header(write):
    with pytest.raises(InputError, match="no header"):
        returns(write("2022.02.04,15:30,10,11,12,9\n2022.02.04,15:31,11,10,12,9\n"), timezone=ATHENS)
