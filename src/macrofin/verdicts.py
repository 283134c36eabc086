"""The rules by which a test, and a claim that rests on several, are judged."""

import math
from collections.abc import Iterable

HOLDS = "holds"
PARTLY_HOLDS = "partly holds"
NOT_CONFIRMED = "not confirmed"
MIXED = "mixed"
CONTRADICTED = "contradicted"
NOT_TESTED = "not tested"
VERDICTS = (HOLDS, PARTLY_HOLDS, NOT_CONFIRMED, MIXED, CONTRADICTED, NOT_TESTED)

ABOVE = ">"
BELOW = "<"


def judge_interval(low: float, high: float, expected: str, threshold: float = 0.0) -> str:
    """An estimate counts, for or against, only if its interval leaves out the threshold."""
    if math.isnan(low) or math.isnan(high):
        return NOT_TESTED
    if low <= threshold <= high:
        return NOT_CONFIRMED
    return judge_comparison(low, expected, threshold)


def judge_comparison(value: float, expected: str, threshold: float = 0.0) -> str:
    if math.isnan(value):
        return NOT_TESTED
    is_true = value > threshold if expected == ABOVE else value < threshold
    return HOLDS if is_true else CONTRADICTED


def judge_claim(tests: Iterable[str]) -> str:
    """From the verdicts of its tests. One that could not run keeps the claim from holding in full."""
    found = set(tests)
    if found <= {NOT_TESTED}:
        return NOT_TESTED
    if found == {HOLDS}:
        return HOLDS
    if CONTRADICTED in found:
        return MIXED if HOLDS in found else CONTRADICTED
    return PARTLY_HOLDS if HOLDS in found else NOT_CONFIRMED
