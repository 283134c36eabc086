"""The whole expanding window on the bundled closes."""

import numpy as np
import pandas as pd
import pytest

from benchmarks import plain_mf2garch as plain
from macrofin import MF2GARCH
from macrofin.readers.source import Source
from macrofin.readers.volatility_files import read_garch_forecasts, read_mf2_forecasts
from macrofin.studies.news.estimation.garch import garch_forecasts
from macrofin.studies.news.estimation.volatility import window_part
from macrofin.studies.news.estimation.window_check import m_differences
from macrofin.studies.news.settings import NewsSettings
from support import public_file, settings

SETTINGS = settings("news", volatility={"start": "2001-01-02", "end": "2021-12-31", "jobs": 1})["volatility"]
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def window(sp500):
    return window_part(sp500, SETTINGS, 0)


@pytest.fixture(scope="module")
def authors(window):
    path = public_file("news/authors/MF2optimalBICChoiceEWMatrix20240326Deltatau.xlsx")
    return read_mf2_forecasts(Source(path)).loc[window.index]


def test_series_equals_the_authors(window, authors):
    gaps = (window[["variance", "tau", "h"]] / authors[["variance", "tau", "h"]] - 1).abs()
    assert (gaps.median() < 1e-3).all()
    assert gaps[window["m"] == authors["m"]].max(axis=None) < 2e-5


def test_m_differs_only_where_the_authors_reached_the_other_peak(sp500, window, authors):
    differs = window.index[window["m"] != authors["m"]]
    assert differs[-1].year <= 2006
    assert set(window["m"][differs]) | set(authors["m"][differs]) == {67, 68}
    differs = differs[authors["m"][differs] == 68]
    higher = window_part(sp500, SETTINGS | {"search": "global", "end": "2006-12-31"}, 0).loc[differs]
    assert (higher["m"] == authors["m"][differs]).all()
    assert (higher["lambda2"] < np.finfo(float).eps).all()  # on the bound, up to rounding
    assert (higher["variance"] / authors["variance"][differs] - 1).abs().max() < 2e-5


def test_fast_path_loses_nothing_to_cold_fits(sp500, window):
    """Every fifth of the 50 dates that the benchmark checks."""
    for date in window.index[::106][::5]:
        best, _ = plain.best_cold_fit(
            sp500[SETTINGS["first_return"] : date].to_numpy(copy=True), range(50, 81), plain.LONG_TERM
        )
        assert window.at[date, "loglikelihood"] >= best - 1e-3


def test_result_does_not_depend_on_the_split(sp500, window):
    parts = pd.concat([window_part(sp500, SETTINGS | {"end": "2001-10-31", "jobs": 3}, part) for part in range(3)])
    np.testing.assert_allclose(parts[["variance", "m"]], window.loc[parts.index, ["variance", "m"]], rtol=1e-5)


def test_the_authors_gjr_is_a_symmetric_garch(sp500):
    theirs = read_garch_forecasts(Source(public_file("news/authors/GJR_EW.xlsx")))
    gaps = (garch_forecasts(sp500, SETTINGS).div(theirs, axis=0).dropna() - 1).abs()
    assert gaps["garch"].max() < 2e-5
    assert gaps["gjr"].median() > 0.05


def test_whose_likelihood_is_higher_where_m_differs(sp500, window, authors):
    days = m_differences(sp500, window, authors, NewsSettings())
    assert len(days) == (window["m"] != authors["m"]).sum()
    assert days["variance_gap"].max() < 2e-5  # so the peak that is taken for theirs is theirs
    assert (days["loglikelihood_authors"] > days["loglikelihood"]).sum() == len(days) - 1
    date = days.index[len(days) // 2]
    returns = sp500[SETTINGS["first_return"] : date]
    direct = MF2GARCH(returns, int(days.at[date, "m_authors"]), "long_term").fit()
    assert direct.loglikelihood == pytest.approx(days.at[date, "best_authors"], abs=1e-4)
