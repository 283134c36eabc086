"""Prints the times of an SV fit and of part of the MF2-GARCH window, as JSON. It runs on any release."""

import json
import time
from importlib import import_module
from pathlib import Path

import numpy as np
import yaml

from macrofin import SVMIDAS, read_series


def main() -> None:
    returns = 100 * np.log(read_series("data/bundled/sp500_daily.csv")["close"]).diff().dropna()
    found = {}
    SVMIDAS(returns[-500:]).fit(64, 20)  # compiles
    for name, leverage in (("SV", False), ("ASV", True)):
        start = time.process_time()
        fit = SVMIDAS(returns["1994":"2015-06"], leverage=leverage).fit()
        found[f"{name} fit"] = time.process_time() - start
        found[f"{name} effective draw"] = found[f"{name} fit"] / fit.posterior["ess"].min()
    window_part = import_module("macrofin.studies.news.volatility").window_part
    settings = yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8"))["news"]["volatility"]
    window_part(returns, settings | {"end": "1998-01-09"}, 0)  # compiles
    start = time.process_time()
    window_part(returns, settings, 2)
    found["quarter of the MF2-GARCH window"] = time.process_time() - start
    print(json.dumps(found))


if __name__ == "__main__":
    main()
