"""What the readers and models warn of must reach the table of a user's fit."""

import numpy as np
import pandas as pd

from macrofin.readers.source import Source
from macrofin.studies.own.data import read_input
from macrofin.studies.own.estimation import fit


def notes(model, key, path, **settings):
    settings[key] = str(path)
    data = read_input(f"{model}.mine.{key}", [Source(path)], {model: {"mine": settings}})
    return " ".join(fit(model, settings, {key: data})["notes"]["note"])


def test_filled_weekends_and_a_gap(write, sp500):
    closes = np.exp(sp500["2010":"2014"].cumsum() / 100).rename("close").asfreq("D").ffill()
    found = notes("mf2garch", "prices", write(closes.drop(closes["2012-03":"2012-04"].index).to_csv(), "mine.csv"))
    assert " mine.csv: 502 Saturdays and Sundays" in found
    assert "between 2012-02-29 and 2012-05-01" in found


def test_quarterly_yields_under_the_treasurys_headings(write):
    rng = np.random.default_rng(1)
    level = 5 + rng.normal(0, 0.3, 60).cumsum()
    headings = ["1.5 Month", "3 Mo", "1 Yr", "10 Yr"]
    quarters = pd.date_range("2000-01-01", periods=60, freq="QE", name="Date")
    yields = pd.DataFrame(level[:, None] + rng.normal(0, 0.05, (60, 4)), quarters, headings)
    found = notes("affine", "yields", write(yields.to_csv()), factors=1)
    assert "60 months" in found
    assert "118 months between them" in found
    assert "'1.5 Month' is left out" in found
