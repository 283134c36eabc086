"""Prints the times of an SV fit and of part of the MF2-GARCH window, as JSON. It runs on any release."""

import json
from importlib import import_module
from pathlib import Path

import numpy as np
import yaml

from benchmarks.timing import best_time
from macrofin import SVMIDAS, read_series

TRIES = 3  # the best counts, since a shared machine only ever adds time


def main() -> None:
    returns = 100 * np.log(read_series("data/bundled/sp500_daily.csv")["close"]).diff().dropna()
    found = {}
    for name, leverage in (("SV", False), ("ASV", True)):
        model = SVMIDAS(returns["1994":"2015-06"], leverage=leverage)
        fit = model.fit()  # also compiles
        seconds = best_time(model.fit, TRIES)
        found[f"{name} fit"] = seconds
        found[f"{name} effective draw"] = seconds / fit.posterior["ess"].min()
    window_part = import_module("macrofin.studies.news.volatility").window_part
    settings = yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8"))["news"]["volatility"]
    window_part(returns, settings | {"end": "1998-01-09"}, 0)  # compiles
    found["quarter of the MF2-GARCH window"] = best_time(lambda: window_part(returns, settings, 2), TRIES)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
