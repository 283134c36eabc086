"""What models and results share, on the smallest estimator: a mean."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from macrofin import results_table
from macrofin.errors import ConfigError
from macrofin.models.base.model import Model
from macrofin.models.base.result import Result
from support import compile_latex

VALUES = np.random.default_rng(0).normal(0.5, 1, 30)


class Mean(Model):
    def __init__(self, values, skip=0, name="mean"):
        if skip < 0:
            raise ConfigError("skip")
        self.skip = skip
        self.name = name
        self.used = values[skip:]

    def fit(self):
        result = MeanResult()
        result.model = self._snapshot()
        result.nobs = len(self.used)
        result.converged = self.skip == 0
        result.params = pd.Series({self.name: self.used.mean()})
        result.std_errors = pd.Series({self.name: self.used.std(ddof=1) / np.sqrt(result.nobs)})
        return result


class MeanResult(Result):
    def _degrees(self):
        return self.nobs - 1


def test_inference_equals_statsmodels():
    theirs = sm.OLS(VALUES, np.ones(30)).fit()
    expected = [*theirs.params, *theirs.bse, *theirs.pvalues, *theirs.conf_int(0.1)[0]]
    assert_allclose(Mean(VALUES).fit().tidy(0.9).loc["mean"], expected)
    with pytest.raises(ConfigError, match="between 0 and 1"):
        Mean(VALUES).fit().conf_int(95)


@pytest.mark.parametrize(
    "duplicate", [lambda model: model, copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))]
)
def test_a_changed_argument_takes_effect_but_not_on_earlier_results(duplicate):
    model = duplicate(Mean(VALUES))
    before = model.fit()
    model.name = "level"
    model.skip = 10
    assert model.fit().params["level"] == VALUES[10:].mean()
    assert before.model.skip == 0


def test_other_changes_raise_and_leave_the_model_as_it_was():
    model = Mean(VALUES, 5)
    for name, value, message in (
        ("used", VALUES, "follows from"),
        ("skips", 1, "Did you mean 'skip'"),
        ("skip", -1, "skip"),
    ):
        with pytest.raises((AttributeError, ConfigError), match=message):
            setattr(model, name, value)
    assert model.fit().nobs == 25


def test_a_subclass_can_set_itself_up():
    class Trimmed(Mean):
        def __init__(self, values, limit):
            super().__init__(values)
            self.used = values[np.abs(values) < limit]

    model = Trimmed(VALUES, 1)
    model.limit = 100
    assert model.fit().nobs == 30


def test_results_side_by_side():
    table = results_table({"All": Mean(VALUES).fit(), "Late & <b>": Mean(VALUES, 10, "other").fit()}, digits=2)
    frame = table.to_frame()
    assert frame.loc["mean"].tolist() == [f"{VALUES.mean():.2f}**", ""]
    assert frame.loc["Observations"].tolist() == ["30", "20"]
    assert "Late & <b>: NOT CONVERGED." in repr(table)
    assert "<b>" not in table._repr_html_()


@pytest.mark.slow
def test_a_results_latex_compiles(tmp_path):
    (tmp_path / "t.tex").write_text(Mean(VALUES, name="a_b").fit().to_latex())
    assert "Output written" in compile_latex(tmp_path, [tmp_path / "t.tex"])
