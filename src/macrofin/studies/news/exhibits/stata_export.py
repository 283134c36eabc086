"""The analysis-ready data sets as labelled Stata files."""

import datetime as dt
import re

import pandas as pd

from macrofin.files import PathLike, atomic
from macrofin.provenance import SIMULATED, weakest
from macrofin.studies.news.data.predictors import UNLAGGED
from macrofin.studies.news.data.variables import REPAIRED
from macrofin.studies.news.estimation.context import Context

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


def _label(name: str, context: Context, treatment: str) -> str:
    prefix, _, rest = name.partition("_")
    if name in _LABELS:
        return _LABELS[name]
    if prefix in ("s", "has") and rest in context.releases:
        return f"{'Standardised surprise' if prefix == 's' else 'Released'}: {context.release_labels[rest]}"
    if prefix in ("futures", "cash", "euro") and rest.isdigit():
        return f"Return in percent, {prefix}, " + (
            "the release's hour" if context.is_hourly(prefix) else f"{rest} min each side"
        )
    label = context.variables.labels[name.removesuffix(UNLAGGED)]
    if name.endswith(UNLAGGED):
        return f"{label}, same day"
    return (
        label + (", without look-ahead" if name.endswith(REPAIRED) else "") + ("" if name == "rv_ed_raw" else treatment)
    )


def write_stata(frame: pd.DataFrame, path: PathLike, context: Context, centred: bool = False) -> None:
    names = {name: re.sub(r"\W", "_", name)[:32] for name in frame}
    labels = {short: _label(name, context, ", centred" if centred else "")[:80] for name, short in names.items()}
    origin = weakest(context.origins.values())
    title = "macrofin news study: " + ("SIMULATED DATA in part" if origin == SIMULATED else origin)
    with atomic(path) as temporary:
        frame.rename(columns=names).to_stata(
            temporary,
            convert_dates={"date": "td"},
            write_index=False,
            time_stamp=dt.datetime(2000, 1, 1),  # so that reruns give the same bytes
            data_label=title,
            variable_labels=labels,
            version=118,
        )
