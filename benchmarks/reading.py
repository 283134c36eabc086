"""Reading a clean csv of 12,000 rows and 500 series against pandas.read_csv, and one of ten times the size."""

import math
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import best_time, show
from macrofin import read_series

ROWS = 12_000
SERIES = 500
DISTINCT_ROWS = 1000  # repeated, since formatting numbers takes longer than reading them


def write_table(path: Path, rows: int, with_gaps: bool) -> Path:
    """Simulated returns; `with_gaps`, every hundredth row is all NA."""
    returns = np.random.default_rng(0).normal(size=(DISTINCT_ROWS, SERIES))
    lines = [",".join(f"{value:.6f}" for value in row) for row in returns]
    if with_gaps:
        lines[::100] = [",".join(["NA"] * SERIES)] * len(lines[::100])
    days = pd.date_range("1700-01-01", periods=rows).strftime("%Y-%m-%d")
    with path.open("w") as stream:
        stream.write("date," + ",".join(f"s{number}" for number in range(SERIES)) + "\n")
        for number, day in enumerate(days):
            stream.write(f"{day},{lines[number % DISTINCT_ROWS]}\n")
    return path


def against_pandas(what: str, path: Path) -> float:
    """Shows the ratio, and returns our own time."""
    ours = math.inf
    theirs = math.inf
    for _ in range(5):  # in turns, so that a busy spell of the machine slows both
        ours = min(ours, best_time(lambda: read_series(path), repeats=1))
        theirs = min(theirs, best_time(lambda: pd.read_csv(path, index_col=0, parse_dates=True), repeats=1))
    show(what, f"{ours / theirs:.2f} times pandas  ({ours:.3g} s against {theirs:.3g} s)", ours <= 2 * theirs, "2")
    return ours


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "returns.csv"
        small = against_pandas(f"{ROWS:,} x {SERIES}, clean", write_table(path, ROWS, with_gaps=False))
        against_pandas(f"{ROWS:,} x {SERIES}, with rows of NA", write_table(path, ROWS, with_gaps=True))
        write_table(path, 10 * ROWS, with_gaps=False)
        large = best_time(lambda: read_series(path), repeats=2)
    show("ten times the rows", f"{large / small:.1f} times as long  ({large:.3g} s)", large <= 12 * small, "12")


if __name__ == "__main__":
    main()
