"""Numbers as a paper would print them."""

import math
from collections.abc import Iterable

from macrofin.exhibits.table import number

_SIGNIFICANT_DIGITS = 3
_USUAL_DECIMALS = 3


def decimals_for(values: Iterable[float]) -> int:
    """Three digits of the largest, and no more than three decimals unless that would leave it a single digit."""
    sizes = [abs(value) for value in values if math.isfinite(value)]
    if all(float(size).is_integer() for size in sizes):
        return 0
    decimals = _SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(max(sizes)))
    return max(decimals if decimals <= _USUAL_DECIMALS else decimals - 1, 0)


def rounded(value: float, decimals: int | None = None) -> str:
    """Empty for NaN."""
    return number(value, decimals_for([value]) if decimals is None else decimals).plain


def with_interval(value: float, low: float, high: float, decimals: int) -> str:
    if math.isnan(low) or math.isnan(high):
        return rounded(value, decimals)
    return f"{rounded(value, decimals)} [{rounded(low, decimals)}, {rounded(high, decimals)}]"
