"""The exponential function on lanes. numba's own would leave the vector registers for a library call."""

from typing import Any

import numpy as np
from llvmlite import ir

from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import LANES, WIDTH, if_less, intrinsic

_LN2 = np.log(2.0)
_ROUNDER = 1.5 * 2.0**52  # adding it rounds to a whole number, which then stands in the lowest bits


@intrinsic
def _power_of_two(typing: Any, rounded: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        integers = ir.VectorType(ir.IntType(64), WIDTH)
        biased = builder.add(builder.bitcast(arguments[0], integers), ir.Constant(integers, [1023] * WIDTH))
        return builder.bitcast(builder.shl(biased, ir.Constant(integers, [52] * WIDTH)), arguments[0].type)

    return LANES(LANES), emit


@kernel
def exp(x: Any) -> Any:
    """Good to a relative 1e-9, for x < 700. Below −700 it stays at exp(−700)."""
    x = if_less(x, -700.0, -700.0, x)
    rounded = x * (1 / _LN2) + _ROUNDER
    r = x - (rounded - _ROUNDER) * _LN2
    square = r * r
    high = (1 / 24 + r * (1 / 120)) + square * (1 / 720 + r * (1 / 5040) + square * (1 / 40320))
    return ((1.0 + r) + square * ((0.5 + r * (1 / 6)) + square * high)) * _power_of_two(rounded)
