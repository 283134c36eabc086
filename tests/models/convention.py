"""The check that every estimator's tests apply to one of its fits."""

import matplotlib.pyplot as plt
import pandas as pd

from macrofin import results_table
from macrofin.models.base.model import Model


def assert_follows_the_convention(result):
    assert isinstance(result.model, Model)
    assert isinstance(result.params, pd.Series | pd.DataFrame)
    assert result.std_errors.index.equals(result.params.index)
    assert isinstance(result.nobs, int) and result.nobs > 0
    assert isinstance(result.converged, bool)
    tidy = result.tidy()
    assert list(tidy) == ["estimate", "std_error", "p_value", "lower", "upper"]
    wide = result.conf_int(0.99).dropna()
    narrow = result.conf_int(0.8).dropna()
    assert len(wide) and (wide["lower"] <= narrow["lower"]).all() and (narrow["upper"] <= wide["upper"]).all()
    assert (wide["lower"] < narrow["lower"]).any()
    assert "<table" in result.summary()._repr_html_()
    assert "\\toprule" in result.to_latex()
    assert list(results_table([result, result]).to_frame()) == ["(1)", "(2)"]
    figure, ax = plt.subplots()
    assert result.plot(ax=ax) is figure
    assert ax.has_data() and len(figure.axes) == 1
    plt.close("all")
