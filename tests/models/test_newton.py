import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from macrofin.numerics.quadratic import constrained_steps


@given(st.integers(0, 10_000))
def test_steps_meet_the_kuhn_tucker_conditions(seed):
    rng = np.random.default_rng(seed)
    root, gradient = rng.standard_normal((5, 5)), 3 * rng.standard_normal(5)
    curvature = root @ root.T + 0.01 * np.eye(5)
    rows = np.vstack([rng.standard_normal((2, 5)), np.eye(5), -np.eye(5)])
    slack = rng.uniform(0, 1, 12) * (rng.uniform(size=12) < 0.7)
    step = constrained_steps(curvature[None], gradient[None], rows, slack[None])[0]
    assert (rows @ step <= slack + 1e-8).all()
    binding = np.vstack([rows[rows @ step > slack - 1e-8], np.zeros(5)])
    assert nnls(binding.T, gradient - curvature @ step)[1] < 1e-7
