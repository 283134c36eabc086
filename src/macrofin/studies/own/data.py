"""Each file of a user's fit, as the model takes it."""

from collections.abc import Mapping, Sequence

import pandas as pd

from macrofin.errors import InputError, TenorError
from macrofin.models.affine.tenors import tenor_years, usable_tenors
from macrofin.readers.panels import read_panel
from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.series import read_dated, read_one
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.logged_notes import logged_warnings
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
    return usable.rename(columns=tenors).sort_index(axis=1)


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


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: OwnSettings) -> pd.DataFrame | pd.Series:
    """`name` is the file's place in the settings: model.fit.key. The reader's warnings are in `attrs["notes"]`."""
    source, *others = sources
    if others:
        raise InputError(f"'own.{name}' takes one file, not {len(sources)}.")
    with logged_warnings() as warnings:
        data = _read(name, source, settings)
    if warnings:
        data.attrs["notes"] = [warning.replace(str(source.path), source.path.name) for warning in warnings]
    return data
