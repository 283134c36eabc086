"""A study's claims as the report shows them: verdicts, causes, and our intervals beside the paper's."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.exhibits.caption import CURVE_PREFIX
from macrofin.exhibits.claim_files import count_verdicts
from macrofin.exhibits.claims import MISSING_DATA
from macrofin.exhibits.rounding import decimals_for, with_interval
from macrofin.provenance import OWN, SIMULATED
from macrofin.verdicts import CONTRADICTED, HOLDS, NOT_CONFIRMED, NOT_TESTED

_OURS = ["value", "low", "high"]
_PAPERS = ["published", "published_low", "published_high"]
_MARGIN = 4  # percent of an axis, on either side
_UNKNOWN_CAUSE = "The cause has not been studied for these data."


def read_claims(path: Path) -> pd.DataFrame:
    """A study's claims.csv, with empty text as such."""
    numbers = [*_OURS, *_PAPERS, "threshold", "level"]
    table = pd.read_csv(path, dtype=str, keep_default_na=False)
    table[numbers] = table[numbers].where(table[numbers] != "").astype(float)
    return table


def _distinct(texts: Iterable[str]) -> list[str]:
    return [text for text in dict.fromkeys(texts) if text]


def _decimals(rows: pd.DataFrame) -> int:
    """By the estimates, not the ends of their intervals. Only counts go without decimals."""
    numbers = rows[[*_OURS, *_PAPERS]].to_numpy().ravel()
    estimates = rows[["value", "published"]].abs().max(axis=None)
    return decimals_for([number for number in numbers if abs(number) <= estimates])


def _axis(rows: pd.DataFrame) -> dict[str, Any]:
    """Rows with one measure. Places are in percent of its width."""
    numbers = rows[[*_OURS, *_PAPERS]].to_numpy().ravel()
    span = np.append(numbers, [0.0, *rows["threshold"]])
    span = span[np.isfinite(span)]
    first = span.min()
    width = (span.max() - first) or 1.0
    decimals = _decimals(rows)

    def place(value: float) -> float | None:
        if not math.isfinite(value):
            return None
        return round(_MARGIN + (100 - 2 * _MARGIN) * (value - first) / width, 1)

    def mark(value: float, low: float, high: float) -> dict[str, Any]:
        text = with_interval(value, low, high, decimals)
        return {"text": text, "at": place(value), "low": place(low), "high": place(high)}

    shown = []
    for row in rows.itertuples():
        is_test = bool(row.test_verdict)
        shown.append(
            {
                "test": row.test,
                "rule": f"({row.expected} {row.threshold:.3g})" if is_test else "",
                "threshold": place(row.threshold if is_test else 0.0),
                "ours": mark(row.value, row.low, row.high),
                "paper": mark(row.published, row.published_low, row.published_high),
                "verdict": row.test_verdict,
            }
        )
    return {"measure": rows["measure"].iloc[0], "rows": shown}


def _cause(claim: Mapping[str, Any], tests: pd.DataFrame, dataset: str) -> str:
    if not tests["test_verdict"].isin([NOT_CONFIRMED, CONTRADICTED]).any():
        return ""
    if (tests["data"] == OWN).any():
        return _UNKNOWN_CAUSE
    return claim["causes"].get(dataset, _UNKNOWN_CAUSE)


def _why_untested(tests: pd.DataFrame) -> str:
    untested = tests[tests["test_verdict"] == NOT_TESTED]
    if untested.empty:
        return ""
    reasons = []
    if (untested["data"] == SIMULATED).any():
        reasons.append("an input is simulated")
    if (untested["data"] == MISSING_DATA).any():
        reasons.append("an input is missing")
    how_many = (
        "No test could run" if len(untested) == len(tests) else f"{len(untested)} of {len(tests)} tests could not run"
    )
    return f"{how_many}: {' or '.join(reasons)}." if reasons else f"{how_many}."


def _firmness(curves: pd.DataFrame | None, claim: str) -> dict[str, Any] | None:
    if curves is None or claim not in set(curves["claim"]):
        return None
    verdicts = curves[curves["claim"] == claim].drop_duplicates("specification")["verdict"]
    counts = count_verdicts(verdicts)
    holding = counts.pop(HOLDS, 0)
    return {"holding": holding, "total": len(verdicts), "others": counts, "exhibit": CURVE_PREFIX + claim.lower()}


def _claim(claim: Mapping[str, Any], rows: pd.DataFrame, dataset: str) -> dict[str, Any]:
    tests = rows[rows["test_verdict"] != ""]
    tested = tests[tests["test_verdict"] != NOT_TESTED]
    has_a_number = rows[["value", "published"]].notna().any(axis="columns")
    shown = rows[(rows["test_verdict"] != "") | has_a_number]
    fails_in_the_paper = tests["published_test_verdict"].isin([NOT_CONFIRMED, CONTRADICTED])
    lacks_data = tests["data"].isin([SIMULATED, MISSING_DATA])
    return {
        **claim,
        "verdict": tests["verdict"].iloc[0],
        "axes": [_axis(group) for _, group in shown.groupby("measure", sort=False)],
        "level": tests["level"].iloc[0],
        "data": _distinct(tested["data"]),
        "samples": _distinct(tested["sample"]),
        "notes": _distinct(shown.loc[shown["data"] != SIMULATED, "note"]),
        "cause": _cause(claim, tests, dataset),
        "untested": _why_untested(tests),
        "lacks_all_data": bool(lacks_data.all()),
        "lacks_some_data": bool(lacks_data.any() and not lacks_data.all()),
        "paper_fails": list(tests.loc[fails_in_the_paper, "test"]),
    }


def claims_of(folder: Path, declared: Iterable[Mapping[str, Any]], with_curves: bool) -> list[dict[str, Any]]:
    """`folder` holds a study's results, and `declared` are its claims as dicts."""
    table = read_claims(folder / "claims.csv")
    curves = pd.read_csv(folder / "robustness.csv") if with_curves else None
    claims = []
    for claim in declared:
        shown = _claim(claim, table[table["claim"] == claim["id"]], folder.parent.name)
        claims.append(shown | {"firmness": _firmness(curves, claim["id"])})
    return claims
