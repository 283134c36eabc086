"""From a study's evidence to the verdict of each test and of each claim."""

import json
import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from macrofin.exhibits.evidence import COMPARISON, SHOWN
from macrofin.provenance import SIMULATED, weakest
from macrofin.verdicts import NOT_TESTED, judge_claim, judge_comparison, judge_interval

MISSING_DATA = "missing"
BY_DESIGN = f"{SIMULATED} by design"
_OURS = ["value", "low", "high"]
_CURVE_COLUMNS = ["test", "measure", "expected", "threshold", "level", *_OURS, "data", "sample", "note"]


def _data(row: Any, origins: Mapping[str, str]) -> str:
    if row.design:
        return BY_DESIGN
    names = row.inputs.split()
    if not all(name in origins for name in names):
        return MISSING_DATA
    return weakest(origins[name] for name in names)


def _verdict(row: Any, value: float, low: float, high: float) -> str:
    if row.kind == SHOWN:
        return ""
    if row.kind == COMPARISON:
        return judge_comparison(value, row.expected, row.threshold)
    return judge_interval(low, high, row.expected, row.threshold)


def _claim_verdicts(tests: pd.DataFrame, column: str) -> pd.Series:
    verdicts = pd.Series(NOT_TESTED, tests.index)
    for _, rows in tests.groupby(["choices", "claim"]):
        verdicts[rows.index] = judge_claim(rows.loc[rows["kind"] != SHOWN, column])
    return verdicts


def judge(evidence: pd.DataFrame, origins: Mapping[str, str]) -> pd.DataFrame:
    """`origins` gives the kind of data of each input that the run has. The paper's numbers meet the same rules."""
    tests = evidence.reset_index(drop=True)
    repeated = tests[tests.duplicated(["choices", "claim", "test"])]
    if len(repeated):
        raise ValueError(f"Claim {repeated['claim'].iloc[0]} has the test '{repeated['test'].iloc[0]}' twice.")
    tests["data"] = [_data(row, origins) for row in tests.itertuples()]
    tests.loc[tests["data"].isin([SIMULATED, MISSING_DATA]), _OURS] = math.nan
    rows = list(tests.itertuples())
    tests["test_verdict"] = [_verdict(row, row.value, row.low, row.high) for row in rows]
    tests["verdict"] = _claim_verdicts(tests, "test_verdict")
    tests["published_test_verdict"] = [
        _verdict(row, row.published, row.published_low, row.published_high) for row in rows
    ]
    tests["published_verdict"] = _claim_verdicts(tests, "published_test_verdict")
    return tests


def claims_table(evidence: pd.DataFrame, origins: Mapping[str, str], claims: list[str]) -> pd.DataFrame:
    """A study's claims.csv, in the order of the declared `claims`."""
    tests = judge(evidence, origins)
    tested = set(tests.loc[tests["kind"] != SHOWN, "claim"])
    if tested != set(claims):
        raise ValueError(f"The study declares the claims {claims}, but has tests for {sorted(tested)}.")
    tests = tests.sort_values("claim", key=lambda column: column.map(claims.index), kind="stable")
    return tests.drop(columns=["inputs", "design", "choices"]).reset_index(drop=True)


def curves_table(evidence: pd.DataFrame, origins: Mapping[str, str]) -> pd.DataFrame:
    """A study's robustness.csv: a row for each claim, specification and test, and a column for each choice."""
    tests = judge(evidence, origins)
    tests = tests[tests["kind"] != SHOWN].sort_values("claim", kind="stable").reset_index(drop=True)
    choices = pd.DataFrame([json.loads(text) for text in tests["choices"]]).fillna("")
    numbers = tests.groupby("claim")["choices"].transform(lambda texts: pd.factorize(texts)[0] + 1)
    head = pd.DataFrame({"claim": tests["claim"], "specification": numbers})
    return pd.concat([head, choices, tests[[*_CURVE_COLUMNS, "test_verdict", "verdict"]]], axis="columns")


def choice_columns(curves: pd.DataFrame) -> list[str]:
    """Those of a `curves_table` that apply to its rows."""
    names = curves.loc[:, "specification":"test"].columns[1:-1]
    return [name for name in names if (curves[name] != "").any()]
