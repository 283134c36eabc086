import numpy as np
import pytest
from arch import arch_model
from numpy.testing import assert_allclose

from macrofin import GARCH


@pytest.mark.parametrize("leverage", [False, True])
def test_equals_arch(sp500, leverage):
    returns = sp500["1990":]
    ours = GARCH(returns, leverage).fit()
    theirs = arch_model(returns, mean="Zero", o=int(leverage)).fit(disp="off", backcast=np.mean(returns**2), tol=1e-12)
    assert_allclose(ours.loglikelihood, theirs.loglikelihood, atol=1e-5)
    assert_allclose(ours.params, theirs.params, atol=2e-5)
    assert_allclose(ours.next_variance, theirs.forecast().variance.iloc[-1, 0], rtol=1e-4)


def test_window_equals_separate_fits_in_any_units(sp500):
    dates = sp500["2008-10"].index
    window = GARCH(sp500 / 100, leverage=True).expanding_window(dates)
    for date in dates[::7]:
        assert_allclose(1e4 * window[date], GARCH(sp500[:date], leverage=True).fit().next_variance, rtol=1e-5)
