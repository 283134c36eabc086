"""Prints the times of an SV fit and of part of the MF2-GARCH window, as JSON. It runs on any release."""

import json
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from macrofin import SVMIDAS, read_series

TRIES = 3  # the best counts, since a shared machine only ever adds time


def best_of_tries(work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(TRIES):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def main() -> None:
    returns = 100 * np.log(read_series("data/bundled/sp500_daily.csv")["close"]).diff().dropna()
    found = {}
    SVMIDAS(returns[-500:]).fit(64, 20)  # compiles
    for name, leverage in (("SV", False), ("ASV", True)):
        seconds, fit = best_of_tries(SVMIDAS(returns["1994":"2015-06"], leverage=leverage).fit)
        found[f"{name} fit"] = seconds
        found[f"{name} effective draw"] = seconds / fit.posterior["ess"].min()
    window_part = import_module("macrofin.studies.news.volatility").window_part
    settings = yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8"))["news"]["volatility"]
    window_part(returns, settings | {"end": "1998-01-09"}, 0)  # compiles
    found["quarter of the MF2-GARCH window"], _ = best_of_tries(lambda: window_part(returns, settings, 2))
    print(json.dumps(found))


if __name__ == "__main__":
    main()
