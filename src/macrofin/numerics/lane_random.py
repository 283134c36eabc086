"""Eight independent xoshiro256++ streams, filling arrays with uniforms or normals.

A sampler needs two random numbers for each day and sweep. Drawn one at a time they take a third of its time.
"""

import numpy as np

from macrofin.numerics.jit import kernel
from macrofin.numerics.lanes import WIDTH, if_less, load, mantissa_and_exponent, square_root, store, xoshiro_step

# Rows of `streams`: the generator's four words of state.
_S0, _S1, _S2, _S3 = range(4)


def new_streams(rng: np.random.Generator) -> np.ndarray:
    return rng.integers(1, 2**64, (4, WIDTH), np.uint64).view(np.float64)


@kernel
def fill_uniform(streams: np.ndarray, out: np.ndarray) -> None:
    """Uniforms on [0, 1): the top 52 bits of xoshiro256++ (Blackman and Vigna, 2021), over 2^52."""
    s0 = load(streams, _S0)
    s1 = load(streams, _S1)
    s2 = load(streams, _S2)
    s3 = load(streams, _S3)
    for row in range(len(out)):
        value, s0, s1, s2, s3 = xoshiro_step(s0, s1, s2, s3)
        store(out, row, value - 1.0)
    store(streams, _S0, s0)
    store(streams, _S1, s1)
    store(streams, _S2, s2)
    store(streams, _S3, s3)


@kernel
def box_muller(values: np.ndarray) -> None:
    """Turn an even number of rows of uniforms on [0, 1) into standard normals, good to 1e-9.

    Rows (u, v) become R cos A and R sin A, with R = √(−2 ln(1 − u)) and A = 2π(v − ½) (Box and Muller, 1958).
    """
    for row in range(0, len(values) - 1, 2):
        mantissa, exponent = mantissa_and_exponent(1.0 - load(values, row))
        exponent = if_less(mantissa, np.sqrt(2), exponent, exponent + 1.0)
        mantissa = if_less(mantissa, np.sqrt(2), mantissa, 0.5 * mantissa)
        # ln m = 2 atanh z, whose series converges fast now that m is near one.
        z = (mantissa - 1.0) / (mantissa + 1.0)
        q = z * z
        half_log = z * (1.0 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * (1 / 11 + q * (1 / 13)))))))
        radius = square_root(exponent * (-2 * np.log(2)) - 4.0 * half_log)
        x = (load(values, row + 1) - 0.5) * (np.pi / 2)  # a quarter of the angle, where the series converge fast
        q = x * x
        sine = x * (1.0 - q * (1 / 6 - q * (1 / 120 - q * (1 / 5040 - q * (1 / 362880 - q * (1 / 39916800))))))
        cosine = square_root(1.0 - sine * sine)
        half_sine = 2.0 * sine * cosine  # of A/2, by the double-angle formulas
        half_cosine = 1.0 - 2.0 * sine * sine
        store(values, row, radius * (1.0 - 2.0 * half_sine * half_sine))
        store(values, row + 1, radius * 2.0 * half_sine * half_cosine)


def fill_normal(streams: np.ndarray, out: np.ndarray) -> np.ndarray:
    """`out` must have an even number of rows."""
    fill_uniform(streams, out)
    box_muller(out)
    return out
