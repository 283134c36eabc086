import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macrofin.errors import DataError
from macrofin.studies.news.data.inputs import inputs
from macrofin.studies.news.data.predictors import daily_predictors
from macrofin.studies.news.data.rate_volatility import changes_across_holidays, changes_until_a_move, weighted_variance
from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.data.variables import uses_authors_volatility
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.regressions import design_for
from support import ROOT, settings

DAYS = pd.bdate_range("2019-12-02", "2020-01-31", unit="us")
COUNT = pd.Series(np.arange(1.0, len(DAYS) + 1), DAYS)
VOLATILITY = pd.DataFrame(dict.fromkeys(["variance", "tau", "h", "garch", "gjr"], COUNT))
JANUARY = settings("news", sample={"start": "2020-01-01", "end": "2020-01-31"})


def test_surprises_are_signed_clipped_and_scaled_but_not_centred():
    announcements = pd.DataFrame({"release": "X", "date": DAYS[:40], "actual": np.arange(40.0), "forecast": 0.0})
    found = standardised_surprises(
        announcements, settings("news", releases={"X": {"time": 600, "group": "g", "sign": -1}})
    )
    assert (found["clipped"].min(), found["clipped"].max(), found.at[0, "slot"]) == (-38.5, -0.5, "10:00")
    assert_allclose(found["surprise"].std(), 1)
    assert (found["surprise"] < 0).all()


def test_which_day_each_predictor_takes():
    raw = pd.DataFrame(dict.fromkeys(["vix", "risk", "term", "credit", "move"], COUNT.drop("2020-01-20")))
    daily = daily_predictors(raw, VOLATILITY, JANUARY)
    thursday, friday, monday = COUNT["2020-01-09":"2020-01-13"]
    assert daily.loc["2020-01-13", ["tau", "tau_repaired"]].tolist() == [monday, friday]
    assert daily.loc["2020-01-13", ["vix", "term", "credit", "move", "risk_repaired"]].tolist() == [friday] * 5
    assert daily.at["2020-01-13", "risk"] == thursday
    assert daily.loc["2020-01-11", ["vix", "credit", "move"]].tolist() == [thursday, thursday, friday]
    assert daily.at["2020-01-21", "term"] == 0


def test_a_sample_beyond_the_volatility_is_an_error():
    with pytest.raises(DataError, match="lacks 2020-01-18"):
        daily_predictors(pd.DataFrame(), VOLATILITY[:"2020-01-10"], JANUARY)


def test_a_weekly_term_spread_is_not_padded_with_zeros():
    with pytest.raises(DataError, match="daily series"):
        daily_predictors(COUNT[::5].to_frame("term"), VOLATILITY, JANUARY)


@pytest.mark.parametrize(
    ("changes", "authors"),
    [
        ({}, True),
        ({"volatility": {"jobs": 9}}, True),
        ({"inputs": {"prices": None}}, True),
        ({"inputs": {"prices": "mine.csv"}}, False),
        ({"volatility": {"mean": "variance"}}, False),
        ({"volatility": {"first_return": "1980-01-02"}}, False),
        ({"volatility": {"garch_first_return": "1980-01-02"}}, False),
    ],
)
def test_a_changed_volatility_model_reaches_the_regressions(changes, authors):
    assert uses_authors_volatility(settings("news", **changes), "public", lambda *names: True) is authors


def test_futures_changes_reach_back_to_the_last_open_day():
    holidays = pd.DatetimeIndex(["2020-01-01", "2020-01-10", "2020-01-20"])
    prices = np.exp(COUNT / 100).drop(holidays)
    expected = (100 * np.log(prices).diff())["2020":]
    for given in (prices, prices.asfreq("D").ffill()):
        assert_allclose(changes_across_holidays(given, holidays)[expected.index], expected)
        assert_allclose(changes_until_a_move(given)[expected.index], expected)
    assert_allclose(weighted_variance(pd.Series([9.0, 9, 2, 1, 5]), 3), [0, 0.12, 0.03 + 0.97 * 0.12])


def test_every_published_regression_has_a_row_with_the_same_terms():
    defaults = settings("news")
    context = Context(defaults, dict.fromkeys(inputs(defaults), "simulated"), False)
    data = pd.DataFrame(1.0, [0], [*context.variables.labels, *(f"s_{code}" for code in context.releases)])
    published = pd.read_csv(ROOT / "data/published/news.csv", dtype=str).query(
        "statistic == 'coef' and column != 'm=63'"
    )
    for (exhibit, column), rows in published.groupby(["exhibit", "column"]):
        assert set(design_for(context.find(exhibit, int(column)), data, context.releases).names) == set(rows["row"])
