import math

import pandas as pd
import pytest

from macrofin.exhibits.comparison import compare, verdict
from macrofin.exhibits.values import KEYS, Values


@pytest.mark.parametrize(
    ("statistic", "printed", "value", "siblings", "expected"),
    [
        ("coef", "0.120", 0.1204, {}, "matches"),
        ("coef", "0.120", 0.1206, {}, "differs"),
        ("p", "1.27e-05", 1.274e-5, {}, "matches"),
        ("coef", "0.120", 0.139, {"se": 0.01}, "consistent"),
        ("coef", "0.120", 0.141, {"se": 0.01}, "differs"),
        ("se", "0.010", 0.02, {"se": 0.01}, "differs"),
        ("mean_group", "-0.2", -0.39, {"t_ratio": -2.0}, "consistent"),
        ("posterior_mean", "0.96", 0.949, {"ci95_low": 0.95, "ci95_high": 0.97}, "differs"),
    ],
)
def test_verdicts(statistic, printed, value, siblings, expected):
    assert verdict(statistic, printed, value, math.nan, siblings) == expected


def test_every_row_is_kept_and_only_real_data_are_scored():
    published = pd.DataFrame([["T", row, "1", "coef", "1.00"] for row in "abcde"], columns=[*KEYS, "value"])
    values = Values()
    values.add(("T", "a", "1", "coef"), 1.05, ["real"], tolerance=0.1)
    values.add(("T", "b", "1", "coef"), 1.0, ["real", "made"])
    values.add(("T", "c", "1", "coef"), 1.0, ["mine"])
    values.add(("T", "d", "1", "coef"), 1.0, ["real"], comparable=False, note="no target")
    origins = {"real": "public substitute", "made": "simulated", "mine": "own data"}
    result = compare(published, values.frame(), origins, {"T": "needs a licence"})
    assert result["verdict"].tolist() == ["matches"] + ["not comparable"] * 4
    assert result["data"].tolist() == ["public substitute", "simulated", "own data", "public substitute", "not run"]
    assert result["note"].tolist()[3:] == ["no target", "needs a licence"]
