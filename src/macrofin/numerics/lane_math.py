"""The exponential function on lanes. numba's own would leave the vector registers for a library call."""

from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import if_less, power_of_two

_LN2 = np.log(2.0)
_ROUNDER = 1.5 * 2.0**52  # adding it rounds to a whole number, which then stands in the lowest bits
# The polynomial that meets exp at Chebyshev's points.
_C0, _C1, _C2, _C3, _C4, _C5 = Chebyshev.interpolate(np.exp, 5, [-_LN2 / 2, _LN2 / 2]).convert(kind=Polynomial).coef


@kernel
def exp(x: Any) -> Any:
    """exp(x) = 2^n exp(r), with n = round(x/ln 2), r = x − n ln 2, and the Taylor series of exp(r) through r⁸.

    Good to a relative 1e-9, for x < 700. Below −700 it stays at exp(−700).
    """
    x = if_less(x, -700.0, -700.0, x)
    rounded = x * (1 / _LN2) + _ROUNDER
    r = x - (rounded - _ROUNDER) * _LN2
    square = r * r
    high = (1 / 24 + r * (1 / 120)) + square * (1 / 720 + r * (1 / 5040) + square * (1 / 40320))
    series = (1.0 + r) + square * ((0.5 + r * (1 / 6)) + square * high)
    return series * power_of_two(rounded)


@kernel
def rough_exp(x: Any) -> Any:
    """`exp` in two thirds of the operations, good to a relative 3e-7. For weights that are known to fewer digits."""
    x = if_less(x, -700.0, -700.0, x)
    rounded = x * (1 / _LN2) + _ROUNDER
    r = x - (rounded - _ROUNDER) * _LN2
    series = _C0 + r * (_C1 + r * (_C2 + r * (_C3 + r * (_C4 + r * _C5))))
    return series * power_of_two(rounded)
