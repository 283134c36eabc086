"""Importing 21 years of minute bars, a file a month, against reading the same files whole with pandas."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import show, show_memory, show_ratio, timed
from macrofin.readers.source import Source
from macrofin.studies.news.data.window_returns import minute_returns

MINUTES = np.arange(4 * 60, 20 * 60)
JUMPS = [8 * 60 + 30, 10 * 60]


def write_month(month: pd.Period, folder: Path) -> Path:
    """Simulated bars in the layout of the SPY files."""
    days = pd.bdate_range(month.start_time, month.end_time).to_numpy()
    moves = np.random.default_rng(month.ordinal).normal(0, 3e-4, (len(days), len(MINUTES)))
    moves[:, np.isin(MINUTES, JUMPS)] *= 4
    stamps = (days[:, None] + MINUTES.astype("timedelta64[m]")).ravel()
    closes = np.round(200 * np.exp(moves.cumsum()), 4)
    bars = pd.DataFrame({"timestamp": stamps, **dict.fromkeys(("open", "high", "low", "close"), closes), "volume": 100})
    path = folder / f"{month}.csv"
    bars[::-1].to_csv(path, index=False)
    return path


def with_pandas(paths: list[Path]) -> int:
    return sum(len(pd.read_csv(path, parse_dates=["timestamp"])) for path in paths)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [write_month(month, Path(folder)) for month in pd.period_range("2001-01", "2021-12", freq="M")]
        sources = [Source(path, timezone="America/New_York", stamp="start") for path in paths]
        ours, _ = timed(lambda: minute_returns(sources, ["08:30", "10:00"], [1, 5, 10]))
        theirs, rows = timed(lambda: with_pandas(paths))
    show(f"{rows:,} bars to checked returns", f"{ours:.1f} s", ours < 15, "15 s")
    show_ratio("against pandas.read_csv alone", ours, theirs)
    show_memory(500)


if __name__ == "__main__":
    main()
