"""The Stata files, read back with pandas."""

import datetime as dt

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

from macrofin.provenance import SIMULATED
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.exhibits.stata_export import write_stata
from support import settings

ROWS = pd.DataFrame(
    {
        "row": [0, 1, 2],
        "date": pd.to_datetime(["1959-12-31", "2001-01-05", "2021-12-30"]),
        "slot": ["08:30", "10:00", "08:30"],
        "has_CPI": [True, False, True],
        "futures_5": [0.1, np.nan, -1 / 3],
        "sqrt_tau_repaired": [np.pi, 1e-300, -2.0],
    }
)


def context(**changes):
    return Context(settings("news", **changes), {"futures": SIMULATED}, False)


@pytest.fixture
def path(tmp_path):
    write_stata(ROWS, tmp_path / "rows.dta", context(), centred=True)
    return tmp_path / "rows.dta"


def test_values_come_back_exactly_with_indicators_as_numbers(path):
    found = pd.read_stata(path)
    assert_frame_equal(found, ROWS.astype({"has_CPI": int}), check_dtype=False, check_exact=True)
    assert pd.api.types.is_integer_dtype(found["has_CPI"])


def test_dates_are_days_since_1960(path):
    assert list(pd.read_stata(path, convert_dates=False)["date"]) == [-1, 14980, 22644]
    _, meta = pyreadstat.read_dta(str(path), metadataonly=True)
    assert meta.original_variable_types["date"] == "%td"


def test_the_file_and_its_variables_are_labelled(path):
    with pd.read_stata(path, iterator=True) as reader:
        assert reader.data_label == "macrofin news study: SIMULATED DATA in part"
        assert reader.variable_labels() == {
            "row": "Time index for Newey-West lags",
            "date": "Date",
            "slot": "Release time, New York",
            "has_CPI": "Released: CPI",
            "futures_5": "Return in percent, futures, 5 min each side",
            "sqrt_tau_repaired": "√τ, without look-ahead, centred",
        }


def test_a_rerun_gives_the_same_bytes(path, tmp_path):
    write_stata(ROWS, tmp_path / "again.dta", context(), centred=True)
    assert (tmp_path / "again.dta").read_bytes() == path.read_bytes()
    with pd.read_stata(path, iterator=True) as reader:
        assert dt.datetime.strptime(reader.time_stamp, "%d %b %Y %H:%M") == dt.datetime(2000, 1, 1)


def test_a_predictor_may_be_named_like_a_reserved_word(tmp_path):
    own = context(extra_predictors={"long": {"timing": "previous_day"}})
    write_stata(ROWS[["date"]].assign(long=1.5), tmp_path / "own.dta", own)
    assert list(pd.read_stata(tmp_path / "own.dta")) == ["date", "_long"]
