"""Eight independent xoshiro256++ streams, filling arrays with uniforms or normals.

A sampler needs two random numbers for each day and sweep. Drawn one at a time they take a third of its time.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import LANES, WIDTH, if_less, intrinsic, load, square_root, store

_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_ONE = 0x3FF << 52
_MANTISSA = (1 << 52) - 1


def _all(value: int) -> Any:
    return ir.Constant(_INTEGERS, [value] * WIDTH)


@intrinsic
def _advance(typing: Any, s0: Any, s1: Any, s2: Any, s3: Any) -> Any:
    """A float in [1, 2) and the next state. The state's bits travel in floats."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def rotate(value: Any, bits: int) -> Any:
            return builder.or_(builder.shl(value, _all(bits)), builder.lshr(value, _all(64 - bits)))

        a, b, c, d = (builder.bitcast(argument, _INTEGERS) for argument in arguments)
        output = builder.or_(builder.lshr(builder.add(rotate(builder.add(a, d), 23), a), _all(12)), _all(_ONE))
        c = builder.xor(c, a)
        d = builder.xor(d, b)
        results = output, builder.xor(a, d), builder.xor(b, c), builder.xor(c, builder.shl(b, _all(17))), rotate(d, 45)
        return context.make_tuple(
            builder, signature.return_type, [builder.bitcast(r, arguments[0].type) for r in results]
        )

    return types.UniTuple(LANES, 5)(LANES, LANES, LANES, LANES), emit


@intrinsic
def _split(typing: Any, positive: Any) -> Any:
    """The mantissa in [1, 2) and the binary exponent."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = builder.bitcast(arguments[0], _INTEGERS)
        floats = arguments[0].type
        mantissa = builder.bitcast(builder.or_(builder.and_(bits, _all(_MANTISSA)), _all(_ONE)), floats)
        exponent = builder.sitofp(builder.sub(builder.lshr(bits, _all(52)), _all(1023)), floats)
        return context.make_tuple(builder, signature.return_type, [mantissa, exponent])

    return types.UniTuple(LANES, 2)(LANES), emit


def new_streams(rng: np.random.Generator) -> np.ndarray:
    return rng.integers(1, 2**64, (4, WIDTH), np.uint64).view(np.float64)


@kernel
def fill_uniform(streams: np.ndarray, out: np.ndarray) -> None:
    a = load(streams, 0)
    b = load(streams, 1)
    c = load(streams, 2)
    d = load(streams, 3)
    for row in range(len(out)):
        value, a, b, c, d = _advance(a, b, c, d)
        store(out, row, value - 1.0)
    store(streams, 0, a)
    store(streams, 1, b)
    store(streams, 2, c)
    store(streams, 3, d)


@kernel
def box_muller(values: np.ndarray) -> None:
    """Turn an even number of rows of uniforms on [0, 1) into standard normals, good to 1e-9."""
    for row in range(0, len(values) - 1, 2):
        mantissa, exponent = _split(1.0 - load(values, row))
        exponent = if_less(mantissa, np.sqrt(2), exponent, exponent + 1.0)
        mantissa = if_less(mantissa, np.sqrt(2), mantissa, 0.5 * mantissa)
        z = (mantissa - 1.0) / (mantissa + 1.0)
        q = z * z
        half_log = z * (1.0 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * (1 / 11 + q * (1 / 13)))))))
        radius = square_root(exponent * (-2 * np.log(2)) - 4.0 * half_log)
        x = (load(values, row + 1) - 0.5) * (np.pi / 2)  # a quarter of the angle, where the series converge fast
        q = x * x
        sine = x * (1.0 - q * (1 / 6 - q * (1 / 120 - q * (1 / 5040 - q * (1 / 362880 - q * (1 / 39916800))))))
        cosine = square_root(1.0 - sine * sine)
        sine, cosine = 2.0 * sine * cosine, 1.0 - 2.0 * sine * sine
        store(values, row, radius * (1.0 - 2.0 * sine * sine))
        store(values, row + 1, radius * 2.0 * sine * cosine)


def fill_normal(streams: np.ndarray, out: np.ndarray) -> np.ndarray:
    """`out` must have an even number of rows."""
    fill_uniform(streams, out)
    box_muller(out)
    return out
