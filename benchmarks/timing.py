"""Measuring and printing."""

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from macrofin.pipeline.config import checked_config, load_schema

ROOT = Path(__file__).resolve().parents[1]
BUNDLED = ROOT / "data" / "bundled"


def defaults(study: str) -> dict[str, Any]:
    return checked_config({}, load_schema(ROOT / "workflow" / "schemas" / "config.yaml"))[study]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    """Processor seconds, and the result."""
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def best_time(work: Callable[[], Any], repeats: int = 5) -> float:
    timings = (timed(work) for _ in range(repeats))
    return min(seconds for seconds, _ in timings)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def show(what: str, figure: str, met: bool | None = None, target: str = "") -> None:
    verdict = ""
    if met is not None:
        outcome = "met" if met else "MISSED"
        verdict = f"  [target {target}: {outcome}]"
    print(f"  {what:<58} {figure}{verdict}", flush=True)


def show_ratio(what: str, ours: float, baseline: float, target: float | None = None) -> None:
    figure = f"{baseline / ours:.1f}x  ({ours:.3g} s against {baseline:.3g} s)"
    show(what, figure, None if target is None else baseline / ours >= target, f"{target}x")


def show_memory(limit: float) -> None:
    show("peak memory", f"{peak_megabytes():.0f} MB", peak_megabytes() < limit, f"under {limit} MB")
