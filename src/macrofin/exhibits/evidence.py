"""The numbers on which a paper's claims are judged: ours and the paper's, with their intervals."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import NormalDist

import pandas as pd

from macrofin.exhibits.values import KEYS
from macrofin.files import PathLike
from macrofin.verdicts import ABOVE, BELOW

# How a row is judged: by its interval, by its value alone, or not at all.
INTERVAL = "interval"
COMPARISON = "comparison"
SHOWN = "shown"

_TEXTS = ("claim", "test", "measure", "kind", "expected", "inputs", "design", "sample", "note", "choices")
_NUMBERS = ("threshold", "level", "published", "published_low", "published_high", "value", "low", "high")


@dataclass(frozen=True)
class Estimate:
    """A number with its interval. Without arguments it is one that does not exist."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan


MISSING = Estimate()


def with_error(value: float, error: float, level: float = 0.95) -> Estimate:
    """With the two-sided normal interval of that coverage."""
    reach = NormalDist().inv_cdf((1 + level) / 2) * abs(error)
    return Estimate(value, value - reach, value + reach)


class Published:
    """A study's file in data/published/."""

    def __init__(self, path: PathLike) -> None:
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
        keys = table[KEYS].itertuples(index=False, name=None)
        self._numbers = dict(zip(keys, table["value"].astype(float), strict=True))

    def __call__(self, exhibit: str, row: str, column: str, statistic: str) -> float:
        return self._numbers[exhibit, row, column, statistic]


@dataclass(frozen=True)
class Finding:
    """One quantity, as we find it and as the paper prints it.

    Attributes
    ----------
    test : a few words that name it, once within its claim
    measure : what the number is, with its unit. Findings of a claim with the same measure share an axis
    inputs : the study's inputs that ours rests on. If one is missing or simulated, it is not tested
    sample : the dates and the number of observations
    note : more for the reader, such as the two numbers behind a difference, or why ours is missing
    design : it comes from a simulation that the claim itself is about
    """

    test: str
    measure: str
    ours: Estimate
    paper: Estimate
    inputs: Iterable[str]
    sample: str = ""
    note: str = ""
    design: bool = False


class Evidence:
    """Collects a study's tests.

    Parameters
    ----------
    level : the coverage of the intervals
    choices : for a point of a specification curve, each choice and the option taken, in words
    """

    def __init__(self, level: float = 0.95, choices: Mapping[str, str] | None = None) -> None:
        self.level = level
        self._choices = json.dumps(dict(choices), ensure_ascii=False) if choices else ""
        self._rows: list[dict[str, float | str]] = []

    def estimate(self, claim: str, finding: Finding, expected: str, threshold: float = 0.0) -> None:
        """A test that holds if the whole interval lies on the `expected` side of the threshold."""
        self._add(claim, finding, INTERVAL, expected, threshold)

    def comparison(self, claim: str, finding: Finding, expected: str, threshold: float = 0.0) -> None:
        """A test that holds if the value does. Two numbers are compared through their difference."""
        self._add(claim, finding, COMPARISON, expected, threshold)

    def beside(self, claim: str, finding: Finding) -> None:
        """A number that the reader should see, but that is no test."""
        self._add(claim, finding, SHOWN, "", math.nan)

    def _add(self, claim: str, finding: Finding, kind: str, expected: str, threshold: float) -> None:
        if kind != SHOWN and expected not in (ABOVE, BELOW):
            raise ValueError(f"{claim}, {finding.test}: expected must be '{ABOVE}' or '{BELOW}', not '{expected}'.")
        row: dict[str, float | str] = {
            "claim": claim,
            "test": finding.test,
            "measure": finding.measure,
            "kind": kind,
            "expected": expected,
            "inputs": " ".join(sorted(set(finding.inputs))),
            "design": "yes" if finding.design else "",
            "sample": finding.sample,
            "note": finding.note,
            "choices": self._choices,
            "threshold": threshold,
            "level": self.level,
            "published": finding.paper.value,
            "published_low": finding.paper.low,
            "published_high": finding.paper.high,
            "value": finding.ours.value,
            "low": finding.ours.low,
            "high": finding.ours.high,
        }
        self._rows.append(row)

    def frame(self) -> pd.DataFrame:
        kinds = dict.fromkeys(_TEXTS, "str") | dict.fromkeys(_NUMBERS, "float")
        return pd.DataFrame(self._rows, columns=list(kinds)).astype(kinds)
