"""The free calendar with SPY's minute bars, against the figures of two other implementations."""

import numpy as np
import pandas as pd
import pytest

from macrofin.pipeline.plan import Plan
from macrofin.readers.source import Source
from macrofin.readers.volatility_files import read_mf2_forecasts
from macrofin.studies.news.data.analysis_data import analysis_data
from macrofin.studies.news.data.predictors import daily_predictors
from macrofin.studies.news.data.reading import read_calendar
from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.data.window_returns import minute_returns
from macrofin.studies.news.estimation.regressions import fit_rows
from macrofin.studies.news.estimation.specifications import Spec
from macrofin.studies.news.settings import NewsSettings
from support import ROOT, mirror_for, settings

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def fit():
    located = Plan({"dataset": "public", "mirror": mirror_for("news")}, ROOT).studies["news"].located

    def sources(name):
        return [Source(path, **located[name].options) for path in located[name].paths]

    announcements = read_calendar("announcements", sources("announcements"), settings("news"))
    returns = minute_returns(sources("futures"), ["08:30", "10:00"], [1, 5, 10])
    volatility = read_mf2_forecasts(*sources("authors_volatility")).assign(garch=1.0, gjr=1.0)

    def regression(*states, start="2007-01-01", window=5, without_years=(), renumber=False):
        chosen = NewsSettings(sample={"start": start}, window=window)
        daily = daily_predictors(pd.DataFrame(), volatility, chosen).drop(columns=["gjr", "gjr_repaired"])
        data = analysis_data(standardised_surprises(announcements, chosen), {"futures": returns}, daily, window)
        data = data[~data["date"].dt.year.isin(without_years)]
        data = data.reset_index(drop=True) if renumber else data
        return fit_rows(Spec("Table 2", "", 1, states=states), data, releases(chosen), chosen)

    return regression


@pytest.mark.parametrize(
    ("state", "choices", "rows", "gamma"),
    [
        ("sqrt_tau", {}, 1945, [1.829, 0.328]),
        ("sigma", {}, 1945, [0.338, 0.230]),
        ("sqrt_h", {}, 1945, [0.019, 0.251]),
        ("sqrt_tau_repaired", {}, 1945, [1.815, 0.329]),
        ("sqrt_tau", {"window": 1}, 1969, [1.713, 0.280]),
        ("sqrt_tau", {"window": 10}, 1948, [1.970, 0.363]),
        ("sqrt_tau", {"without_years": [2020]}, 1814, [1.826, 0.291]),
        ("sqrt_h", {"without_years": [2020]}, 1814, [1.049, 0.236]),
        # Whether the Newey-West lags reach across the years left out shows in the third digit.
        ("sqrt_tau", {"without_years": [2008, 2009], "renumber": True}, 1673, [0.990, 0.509]),
        ("sqrt_tau", {"without_years": [2008, 2009]}, 1673, [0.990, 0.510]),
        ("sqrt_tau", {"start": "2010-01-01"}, 1546, [0.881, 0.598]),
    ],
)
def test_gamma(fit, state, choices, rows, gamma):
    found = fit(state, **choices)
    assert found.nobs == rows
    assert found.coefficients.loc[f"gamma:{state}:all", ["coef", "se"]].round(3).tolist() == gamma


def test_fit_slopes_and_two_components(fit):
    assert [round(fit(state).adjusted_r2, 4) for state in ("sqrt_tau", "sigma", "sqrt_h")] == [0.2167, 0.1864, 0.1760]
    slopes = fit("sqrt_tau").params[["beta:INJCJC", "beta:NFPTCH", "beta:CPI"]]
    assert np.round(slopes, 3).tolist() == [0.050, 0.171, 0.062]
    both = fit("sigma", "sqrt_tau").params[["gamma:sigma:all", "gamma:sqrt_tau:all"]]
    assert np.round(both, 3).tolist() == [-0.048, 1.890]
