"""How persistent each shock is: tests, correlograms and the series themselves."""

from collections.abc import Mapping

import pandas as pd

from macrofin.models.regression import serial_correlation as serial
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.data.shock_series import shock_of
from macrofin.studies.persistent_shocks.settings import Persistence

HEADLINE_LAGS = 40


@accepts_mappings
def describe_shocks(raw: Mapping[str, pd.DataFrame], settings: Persistence) -> dict[str, pd.DataFrame]:
    tests: dict[tuple[str, int, str], dict[str, float]] = {}
    correlograms = {}
    paths = {}
    for name, frame in raw.items():
        series = shock_of(name, frame, settings.samples.get(name, [None, None]))
        is_panel = series.index.nlevels > 1
        dates = series.index.get_level_values(-1)
        facts = {"count": len(series), "first": dates.min().year, "last": dates.max().year}
        for lags in sorted({*settings.lags, HEADLINE_LAGS}):
            found = {"box_pierce": serial.box_pierce, "ljung_box": serial.ljung_box, "robust": serial.cumby_huizinga}
            if is_panel and lags < len(series.index.unique(0)):
                found["arellano_bond"] = serial.arellano_bond
            for test, run in found.items():
                tests[name, lags, test] = run(series, lags).to_dict() | facts
        if not is_panel:
            correlograms[name] = serial.correlogram(series, HEADLINE_LAGS)
            paths[name] = series.rename_axis("date").to_frame("value")
    return {
        "tests": pd.DataFrame.from_dict(tests, orient="index").rename_axis(["shock", "lags", "test"]),
        "correlograms": pd.concat(correlograms, names=["shock"]) if paths else pd.DataFrame(),
        "paths": pd.concat(paths, names=["shock"]) if paths else pd.DataFrame(),
    }
