"""The analysis-ready data sets as labelled Stata files."""

import re
from pathlib import Path

import pandas as pd
import pyreadstat

from macrofin.files import PathLike, atomic
from macrofin.provenance import SIMULATED, weakest
from macrofin.studies.news.data.predictors import UNLAGGED
from macrofin.studies.news.data.variables import REPAIRED
from macrofin.studies.news.estimation.context import Context

_STATA_VERSION = 14  # the first with Unicode labels
_LONGEST_NAME = 32
_LONGEST_LABEL = 80
# Stata refuses these as names, and a user's predictor may have one of them.
_RESERVED = re.compile(r"byte|double|float|if|in|int|long|str\d+|strL|using|with")
_TIME_STAMP = re.compile(rb"(?<=<timestamp>\x11).{17}(?=</timestamp>)")  # after its length, 17 = 0x11
_LABELS = {
    "date": "Date",
    "slot": "Release time, New York",
    "release": "Release code",
    "actual": "Actual value",
    "forecast": "Median forecast",
    "clipped": "Signed and winsorised surprise",
    "surprise": "Standardised surprise",
    "row": "Time index for Newey-West lags",
    "sentiment_known": "Within the years of the sentiment index",
    "no_policy_meeting": "No FOMC meeting or ECB press conference",
    "before_pandemic": "Up to 2019",
}


def _label(name: str, context: Context, centred: bool) -> str:
    if name in _LABELS:
        return _LABELS[name]
    prefix, _, rest = name.partition("_")
    if prefix == "s" and rest in context.releases:
        return f"Standardised surprise: {context.release_labels[rest]}"
    if prefix == "has" and rest in context.releases:
        return f"Released: {context.release_labels[rest]}"
    if prefix in ("futures", "cash", "euro") and rest.isdigit():
        window = "the release's hour" if context.is_hourly(prefix) else f"{rest} min each side"
        return f"Return in percent, {prefix}, {window}"
    label = context.variables.labels[name.removesuffix(UNLAGGED)]
    if name.endswith(UNLAGGED):
        return f"{label}, same day"
    if name.endswith(REPAIRED):
        label += ", without look-ahead"
    if centred and name != "rv_ed_raw":
        label += ", centred"
    return label


def _stata_name(name: str) -> str:
    name = re.sub(r"\W", "_", name)
    if _RESERVED.fullmatch(name):
        name = f"_{name}"
    return name[:_LONGEST_NAME]


def _fix_time_stamp(path: Path) -> None:
    """So that a rerun gives the same bytes. pyreadstat always writes the current time."""
    path.write_bytes(_TIME_STAMP.sub(b"01 Jan 2000 00:00", path.read_bytes(), count=1))


def write_stata(frame: pd.DataFrame, path: PathLike, context: Context, centred: bool = False) -> None:
    labels: list[str | None] = [_label(name, context, centred)[:_LONGEST_LABEL] for name in frame]
    origin = weakest(context.origins.values())
    title = "macrofin news study: " + ("SIMULATED DATA in part" if origin == SIMULATED else origin)
    indicators = frame.select_dtypes(bool).columns
    table = frame.astype(dict.fromkeys(indicators, "int32"))
    table["date"] = table["date"].dt.date  # days become %td, whereas time stamps would become %tc
    table = table.rename(columns=_stata_name)
    with atomic(path) as temporary:
        pyreadstat.write_dta(table, str(temporary), file_label=title, column_labels=labels, version=_STATA_VERSION)
        _fix_time_stamp(temporary)
