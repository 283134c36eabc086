import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf

from macrofin.errors import ShortSampleError
from macrofin.models.regression import serial_correlation as serial


def test_equals_statsmodels():
    series = pd.Series(np.random.default_rng(0).standard_normal(300)).rolling(2).mean()
    theirs = acorr_ljungbox(series.dropna(), [12], boxpierce=True).iloc[0]
    assert_allclose(serial.ljung_box(series, 12)[["statistic", "p"]], theirs[["lb_stat", "lb_pvalue"]], rtol=1e-8)
    assert_allclose(serial.box_pierce(series, 12)[["statistic", "p"]], theirs[["bp_stat", "bp_pvalue"]], rtol=1e-8)
    assert_allclose(serial.correlogram(series, 5)["autocorrelation"], acf(series.dropna(), nlags=5)[1:])


def test_only_the_robust_test_keeps_its_size_under_changing_variance():
    rng, scale = np.random.default_rng(1), np.where(np.arange(600) < 100, 5, 1)
    samples = [pd.Series(scale * rng.standard_normal(600)) for _ in range(400)]
    assert 0.02 < np.mean([serial.cumby_huizinga(sample, 4)["p"] < 0.05 for sample in samples]) < 0.08
    assert np.mean([serial.cumby_huizinga(sample, 4, robust=False)["p"] < 0.05 for sample in samples]) > 0.3


def test_lags_stay_within_units():
    panel = pd.Series([1.0, 1, -1, -1], pd.MultiIndex.from_product([["a", "b"], [1, 2]]))
    assert serial.correlogram(panel, 1).at[1, "autocorrelation"] == 0.5
    with pytest.raises(ShortSampleError, match="units"):
        serial.arellano_bond(panel, 3)


def test_the_clustered_test_needs_more_units_than_lags():
    panel = pd.Series(np.random.default_rng(2).standard_normal(150), pd.MultiIndex.from_product([range(5), range(30)]))
    assert serial.arellano_bond(panel, 4)["statistic"] < 5
    with pytest.raises(ShortSampleError, match="more than 5 units, not 5"):
        serial.arellano_bond(panel, 5)
