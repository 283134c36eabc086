"""Each file of a user's fit, as the model takes it."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.series import read_dated, read_one
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.own.settings import OwnSettings, ProjectionFit

# 10, 0.25, 10Y, 3M, or the Federal Reserve's SVENY10.
_TENOR = re.compile(r"(?:SVENY)?(\d+(?:\.\d+)?)\s*(Y|M)?", re.IGNORECASE)


def _years(column: str, source: Source) -> float:
    """The tenor that a column's name stands for."""
    match = _TENOR.fullmatch(column.strip())
    if not match:
        raise InputError(
            f"{source.path}: the column '{column}' does not name a tenor such as 3M or 10Y. "
            "List the columns to use, with their years, under `tenors`."
        )
    count, unit = match.groups()
    return float(count) / 12 if unit in ("m", "M") else float(count)


def _yields(source: Source, tenors: Mapping[str, float]) -> pd.DataFrame:
    """The last yields of each month, with tenors in years as columns."""
    frame = read_dated(source, dict.fromkeys(tenors, ()) or None)
    if not tenors:
        tenors = {column: _years(column, source) for column in frame}
    return frame.rename(columns=tenors).sort_index(axis=1).dropna(how="all").resample("ME").last()


def _projection_data(source: Source, fit: ProjectionFit) -> pd.DataFrame:
    controls = fit.controls or []
    names = [fit.outcome, fit.shock, *controls, fit.instrument, fit.state]
    wanted = {name: () for name in names if name}
    return read_panel(source, wanted, [fit.unit]) if fit.unit else read_dated(source, wanted)


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: OwnSettings) -> pd.DataFrame | pd.Series:
    """`name` is the file's place in the settings: model.fit.key."""
    model, fit_name, key = name.split(".")
    fit = getattr(settings, model)[fit_name]
    source, *others = sources
    if others:
        raise InputError(f"'own.{name}' takes one file, not {len(sources)}.")
    if key == "driver":
        return read_one(source, "value").dropna()
    if key == "prices":
        data = 100 * log_returns(read_closes(source))
    elif key == "yields":
        data = _yields(source, fit.tenors)
    else:
        data = _projection_data(source, fit)
    dates = data.index.get_level_values(-1)
    first = fit.start or dates.min()
    last = fit.end or dates.max()
    inside = data[(dates >= first) & (dates <= last)]
    if inside.empty:
        span = f"{dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}"
        raise InputError(f"{source.path} runs from {span}, outside the start and end of 'own.{model}.{fit_name}'.")
    return inside
