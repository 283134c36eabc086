"""Store what localproj 0.1.0 gives on the bundled tax data, for tests/models/test_projection_inference.py.

Run it from the project's root, in an environment of its own with `pip install localproj==0.1.0`.
"""

import json
from pathlib import Path

import localproj
import numpy as np
import pandas as pd

raw = pd.read_csv("data/bundled/romer_romer_2010.csv")
columns = {
    "y": 100 * np.log(raw["gdp"]),
    "x": raw["rr_exog"],
    "g": 100 * raw["defic"] / raw["nomgdp"],
}
data = pd.DataFrame(columns).dropna().reset_index(names="t")
data["y"] -= data["y"].mean()  # changes no slope; at a level of 800, localproj's two-stage fit keeps three digits
LAGS = "l(y, 1:3) + l(x, 1:3)"
NEWEY_WEST = {"type": "hac", "lags": 4}


def fitted(formula=f"y ~ x + {LAGS}", shock="x", vcov="hc1", **options):
    return localproj.lp(formula, data, shock=shock, horizons=6, time="t", vcov=vcov, **options)


def answers(fit):
    return {"coef": fit.tidy()["estimate"].tolist(), "se": fit.tidy()["std_error"].tolist()}


def jointly(vcov):
    fit = fitted(vcov=vcov, sample="common")
    bands = fit.confint(0.9, band="sup-t", draws=1_000_000).to_numpy()
    critical = np.ptp(bands[0]) / 2 / fit.tidy()["std_error"].iloc[0]
    return answers(fit) | {"wald": float(np.ravel(fit.wald()["statistic"])[0]), "sup_t": critical}


instrumented = fitted(f"y ~ {LAGS} + l(g, 1:3) | 0 | g ~ x", "g")
found = {
    "augmented": answers(fitted()),
    "corrected": answers(fitted(estimator="herbst_johannsen")),
    "hc1": jointly("hc1"),
    "newey-west": jointly(NEWEY_WEST),
    "instrumented": answers(instrumented) | {"f": instrumented.iv_diagnostics()["first_stage_f_statistic"].tolist()},
}
Path("tests/models/localproj_answers.json").write_text(json.dumps(found, indent=1) + "\n")
