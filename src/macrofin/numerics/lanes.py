"""Eight floats that numba treats as one value, so that a recursion runs eight problems at once.

A recursion in time cannot be vectorised along time, and LLVM gives up on a loop over problems once it touches
more than a few arrays. With this type the kernel reads like scalar code and its state stays in registers.
LLVM maps it to whatever the processor has (AVX-512, AVX2, NEON). Nothing here checks bounds.

Every operation that is written in LLVM's intermediate representation is in this module.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

# Callers leave out the first argument of an intrinsic, which a type checker cannot know.
intrinsic: Callable[[Callable[..., Any]], Callable[..., Any]] = extending.intrinsic

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INDICES = ir.VectorType(ir.IntType(32), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)

# The layout of an IEEE 754 double.
_MANTISSA_BITS = 52
_MANTISSA_MASK = (1 << _MANTISSA_BITS) - 1
_EXPONENT_BIAS = 1023
_BITS_OF_ONE = _EXPONENT_BIAS << _MANTISSA_BITS


class LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


LANES = LanesType()


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: LanesType) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def as_vectors(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The arguments of an intrinsic as LLVM vectors, with scalars repeated in every lane."""
    vectors = []
    for kind, value in zip(signature.args, arguments, strict=True):
        if kind != LANES:
            scalar = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(ir.Constant(_VECTOR, ir.Undefined), scalar, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.Constant(_INDICES, [0] * WIDTH))
        vectors.append(value)
    return vectors


def _integers(value: int) -> Any:
    return ir.Constant(_INTEGERS, [value] * WIDTH)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Where a row starts, for an intrinsic whose first arguments are an array and a row."""
    array_type, row_type, *_ = signature.args
    array, row, *_ = arguments
    data = context.make_array(array_type)(context, builder, array).data
    row = context.cast(builder, row, row_type, types.intp)
    offset = builder.mul(row, row.type(WIDTH))
    return builder.bitcast(builder.gep(data, [offset]), _VECTOR.as_pointer())


def _is_plain(array: Any) -> bool:
    return isinstance(array, types.Array) and array.layout == "C" and array.dtype == types.float64


@intrinsic
def load(typing: Any, array: Any, row: Any) -> Any:
    """Row `row` of a contiguous array, seen as rows of WIDTH floats."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8, typ=_VECTOR)

    return (LANES(array, row), emit) if _is_plain(array) else None


@intrinsic
def store(typing: Any, array: Any, row: Any, value: Any) -> Any:
    """The inverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        _, _, vector = arguments
        builder.store(vector, _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return (types.void(array, row, LANES), emit) if _is_plain(array) else None


@intrinsic
def lane(typing: Any, value: Any, index: Any) -> Any:
    """One of the floats."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.extract_element(*arguments)

    return types.float64(LANES, index), emit


@intrinsic
def spread(typing: Any, scalar: Any) -> Any:
    """The same float in every lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector,) = as_vectors(context, builder, signature, arguments)
        return vector

    return LANES(scalar), emit


@intrinsic
def if_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then` where left < right, else `otherwise` (also where either is NaN)."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, yes, no = as_vectors(context, builder, signature, arguments)
        return builder.select(builder.fcmp_ordered("<", a, b), yes, no)

    return LANES(left, right, then, otherwise), emit


@intrinsic
def square_root(typing: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.sqrt.v{WIDTH}f64"
        )
        return builder.call(function, arguments)

    return LANES(LANES), emit


@intrinsic
def power_of_two(typing: Any, rounded: Any) -> Any:
    """2^n, for floats whose lowest bits hold the whole number n."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector,) = arguments
        biased = builder.add(builder.bitcast(vector, _INTEGERS), _integers(_EXPONENT_BIAS))
        return builder.bitcast(builder.shl(biased, _integers(_MANTISSA_BITS)), _VECTOR)

    return LANES(LANES), emit


@intrinsic
def mantissa_and_exponent(typing: Any, positive: Any) -> Any:
    """The m in [1, 2) and the whole number e for which `positive` is m 2^e."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (vector,) = arguments
        bits = builder.bitcast(vector, _INTEGERS)
        fraction = builder.and_(bits, _integers(_MANTISSA_MASK))
        mantissa = builder.bitcast(builder.or_(fraction, _integers(_BITS_OF_ONE)), _VECTOR)
        biased = builder.lshr(bits, _integers(_MANTISSA_BITS))
        exponent = builder.sitofp(builder.sub(biased, _integers(_EXPONENT_BIAS)), _VECTOR)
        return context.make_tuple(builder, signature.return_type, [mantissa, exponent])

    return types.UniTuple(LANES, 2)(LANES), emit


@intrinsic
def xoshiro_step(typing: Any, s0: Any, s1: Any, s2: Any, s3: Any) -> Any:
    """A float in [1, 2) and the next state of xoshiro256++. The state's bits travel in floats."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def rotate(value: Any, bits: int) -> Any:
            return builder.or_(builder.shl(value, _integers(bits)), builder.lshr(value, _integers(64 - bits)))

        a, b, c, d = (builder.bitcast(argument, _INTEGERS) for argument in arguments)
        random_bits = builder.add(rotate(builder.add(a, d), 23), a)
        fraction = builder.lshr(random_bits, _integers(64 - _MANTISSA_BITS))
        output = builder.or_(fraction, _integers(_BITS_OF_ONE))

        shifted = builder.shl(b, _integers(17))
        c = builder.xor(c, a)
        d = builder.xor(d, b)
        b = builder.xor(b, c)
        a = builder.xor(a, d)
        c = builder.xor(c, shifted)
        d = rotate(d, 45)
        results = [builder.bitcast(bits, _VECTOR) for bits in (output, a, b, c, d)]
        return context.make_tuple(builder, signature.return_type, results)

    return types.UniTuple(LANES, 5)(LANES, LANES, LANES, LANES), emit


def _define(python_operators: tuple[Callable[..., Any], ...], instruction: str) -> None:
    @intrinsic
    def apply(typing: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            # "contract" allows fused multiply-adds and nothing that reorders sums.
            operands = as_vectors(context, builder, signature, arguments)
            return getattr(builder, instruction)(*operands, flags=["contract"])

        return LANES(left, right), emit

    def select(left: Any, right: Any) -> Any:
        def implementation(left: Any, right: Any) -> Any:
            return apply(left, right)

        return implementation if LANES in (left, right) else None

    for python_operator in python_operators:
        overload(python_operator)(select)


_define((operator.add, operator.iadd), "fadd")
_define((operator.sub, operator.isub), "fsub")
_define((operator.mul, operator.imul), "fmul")
_define((operator.truediv, operator.itruediv), "fdiv")
