import pandas as pd
import pytest

from macrofin.pipeline.input_check import coverage
from support import Project


def test_coverage_counts_gaps_but_not_weekends_or_short_months():
    days = pd.Series(1.0, pd.bdate_range("2020-01-01", "2020-12-31"))
    assert coverage(days) == "2020-01-01 to 2020-12-31, 262 dates, 1 series, no gaps"
    assert "gaps: 1 (longest 32 days, after 2020-02-28)" in coverage(days.drop(days["2020-03-01":"2020-03-30"].index))
    months = pd.Series(1.0, pd.period_range("2019-01", "2020-12", freq="M"))
    assert coverage(months).endswith("no gaps")
    assert "gaps: 1" in coverage(months.drop(months.index[5]))


@pytest.mark.slow
def test_all_problems_are_reported_together(tmp_path, write):
    bad_price = write("date,close\n2020-01-02,1\n2020-01-03,oops\n2020-01-06,2\n", "prices.csv")
    no_column = write("date,x\n2020-01-01,1\n2020-04-01,2\n", "shock.csv")
    config = {
        "news": {"inputs": {"prices": str(bad_price)}},
        "firm_panel": {"inputs": {"firms": "absent.csv"}},
        "own": {"projections": {"a": {"data": str(no_column), "outcome": "y", "shock": "x"}}},
    }
    output = Project(tmp_path, config).run("check_inputs", fails=True)
    for text in ("problems: 3", "oops", "absent.csv is missing", "own, projections.a.data", "1950-01-03 to"):
        assert text in output
    assert "Traceback" not in output
