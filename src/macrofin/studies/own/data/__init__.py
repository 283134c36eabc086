"""Each file of a user's fit, as the model takes it."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from macrofin.errors import InputError, TenorError
from macrofin.models.affine.tenors import tenor_years, usable_tenors
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.series import read_dated, read_one
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.own.data.events import read_calendar, read_event_bars
from macrofin.studies.own.data.notes import warnings_as_notes
from macrofin.studies.own.settings import OwnSettings, ProjectionFit


def _years(column: str, source: Source) -> float:
    """The tenor that a column's name stands for."""
    try:
        return tenor_years(column)
    except TenorError:
        raise InputError(
            f"{source.path}: the column '{column}' does not name a tenor such as 3M or 10Y. "
            "List the columns to use, with their years, under `tenors`."
        ) from None


def _yields(source: Source, tenors: Mapping[str, float]) -> pd.DataFrame:
    """The last yields of each month, with tenors in years as columns."""
    frame = read_dated(source, dict.fromkeys(tenors, ()) or None)
    if not tenors:
        tenors = {column: _years(column, source) for column in frame}
    monthly = frame.dropna(how="all").resample("ME").last()
    usable = usable_tenors(monthly, [tenors[column] for column in monthly])
    yields = usable.rename(columns=tenors).sort_index(axis=1)
    if frame.index.to_period("M").has_duplicates:
        yields.attrs["notes"] = [f"{source.path.name} has several rows a month; each month's last yields are used."]
    return yields


def _horizon(column: str, source: Source) -> list[float]:
    """The first and last year of a survey that is headed 5Y or 5Y-10Y, say."""
    try:
        return [0.0, tenor_years(column)]
    except TenorError:
        pass
    try:
        first, last = re.split(r"-|\bto\b", column)
        years = [tenor_years(first), tenor_years(last)]
    except ValueError:
        years = []
    # In 6-12M the first number has no unit of its own, and 6 years is not what is meant.
    if not years or (first.strip().isdigit() and "m" in last.lower()):
        raise InputError(
            f"{source.path}: the column '{column}' does not name a horizon such as 5Y or 5Y-10Y. "
            "List the columns to use, with their first and last year, under `horizons`."
        )
    return years


def _surveys(source: Source, horizons: Mapping[str, list[float]]) -> pd.DataFrame:
    """With (first year, last year) as columns."""
    frame = read_dated(source, dict.fromkeys(horizons, ()) or None)
    spans = []
    for column in frame:
        first, last = horizons.get(column) or _horizon(column, source)
        if not 0 <= first < last:
            raise InputError(f"{source.path}: the horizon of '{column}' must run from a first year to a later one.")
        if (first, last) in spans:
            raise InputError(f"{source.path}: '{column}' has the horizon of another column. Choose under `horizons`.")
        spans.append((first, last))
    return frame.set_axis(pd.Index(spans, tupleize_cols=False), axis=1)


def _projection_data(source: Source, fit: ProjectionFit) -> pd.DataFrame:
    controls = fit.controls or []
    names = [fit.outcome, fit.shock, *controls, fit.instrument, fit.state]
    wanted = {name: () for name in names if name}
    return read_panel(source, wanted, [fit.unit]) if fit.unit else read_dated(source, wanted)


def _read(name: str, source: Source, settings: OwnSettings) -> pd.DataFrame | pd.Series:
    model, fit_name, key = name.split(".")
    fit = getattr(settings, model)[fit_name]
    if key == "driver":
        return read_one(source, "value").dropna()
    # These need no `start` and `end`, and an event's window or state may lie before the first.
    if key == "surveys":
        return _surveys(source, fit.horizons)
    if key == "state":
        return read_dated(source, dict.fromkeys(fit.states, ()) or None)
    if key == "prices" and model == "announcements":
        return read_closes(source)
    if key == "calendar":
        data = read_calendar(source, fit)
    elif key == "prices":
        data = 100 * log_returns(read_closes(source))
    elif key == "yields":
        data = _yields(source, fit.tenors)
    else:
        data = _projection_data(source, fit)
    dates = data.index.get_level_values(-1)
    if key == "calendar":
        dates = dates.tz_localize(None).normalize()
    first = fit.start or dates.min()
    last = fit.end or dates.max()
    inside = data[(dates >= first) & (dates <= last)]
    if inside.empty:
        span = f"{dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}"
        raise InputError(f"{source.path} runs from {span}, outside the start and end of 'own.{model}.{fit_name}'.")
    return inside


@accepts_mappings
def read_input(
    name: str, sources: Sequence[Source], settings: OwnSettings, events: pd.DatetimeIndex | None = None
) -> pd.DataFrame | pd.Series:
    """`name` is the file's place in the settings: model.fit.key. The reader's warnings are in `attrs["notes"]`.

    Bars are read around the `events`.
    """
    _, fit_name, key = name.split(".")
    source, *others = sources
    if others and key != "bars":
        raise InputError(f"'own.{name}' takes one file, not {len(sources)}.")
    with warnings_as_notes() as warnings:
        if key == "bars":
            data = read_event_bars(sources, settings.announcements[fit_name].window, events)
        else:
            data = _read(name, source, settings)
    if warnings:
        notes = [warning.replace(str(source.path), source.path.name) for warning in warnings]
        data.attrs["notes"] = data.attrs.get("notes", []) + notes
    return data


def read_files(sources: Mapping[str, Sequence[Source]], settings: OwnSettings) -> dict[str, pd.DataFrame | pd.Series]:
    """All files of one fit, by key. `sources` are by their place in the settings."""
    data: dict[str, pd.DataFrame | pd.Series] = {}
    bars_last = sorted(sources, key=lambda place: place.endswith(".bars"))
    for place in bars_last:
        _, _, key = place.split(".")
        events = data["calendar"].index if key == "bars" else None
        data[key] = read_input(place, sources[place], settings, events)
    return data
