"""Economic calendars such as Forex Factory's: a row for each event of every country."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from macrofin.readers.bar_stream import NEW_YORK
from macrofin.readers.tabular.cell_dates import utc_offset
from macrofin.readers.tabular.check_table import Table
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.type_numbers import decimal_mark, parse_numbers

COLUMNS = {
    "date": ("Combined DateTime", "date", "datetime"),  # a leap day lacks its year, except in the combined column
    "currency": ("currency", "country"),
    "event": ("event", "new"),
    "actual": (),
    "forecast": (),
}
_THOUSANDS = {"K": 1.0, "M": 1e3, "B": 1e6}


def _amounts(table: Table, name: str) -> np.ndarray:
    """Values such as 195K, 1.2M or 0.3%; counts come out in thousands."""
    column = table.column(name)
    amounts = []
    factors = []
    for text in map(str.upper, table.text(column)):
        unit = text[-1:] if text.endswith(tuple(_THOUSANDS)) else ""
        amounts.append(text.removesuffix(unit).strip() or None)
        factors.append(_THOUSANDS.get(unit, 1.0))
    cells = np.array(amounts, dtype=object)
    with table.locating(column):
        values = parse_numbers(cells, table.source.decimal or decimal_mark(cells), table.usual_decimal)
    return values * factors


def _misdated(dates: pd.DatetimeIndex) -> np.ndarray:
    """Each yearly file ends with the next January's first days under the wrong year. Only the order shows them."""
    steps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    if (steps < 0).sum() > (steps > 0).sum():
        oldest_first = dates[::-1]
        return np.flip(_misdated(oldest_first))
    wrong = np.zeros(len(dates), bool)
    for start in np.flatnonzero(steps < -300) + 1:
        same_january = (dates[start:].year == dates[start - 1].year) & (dates[start:].month == 1)
        run = np.logical_and.accumulate(same_january)
        if run.all() or dates[start + run.sum()] >= dates[start - 1]:  # else the rows are sorted by something else
            wrong[start:] |= run
    in_order = (np.diff(dates[~wrong].to_numpy()) < np.timedelta64(-31, "D")).sum() == 0
    return wrong & in_order


def _days(table: Table) -> pd.DatetimeIndex:
    """The date as written or, where a stamp states its offset from UTC, the date in New York."""
    column = table.column("date", COLUMNS["date"])
    stamps = table.dates(column)
    offsets = pd.to_timedelta([utc_offset(text) for text in table.text(column)], unit="s")
    in_new_york = (stamps - offsets).tz_localize("UTC").tz_convert(NEW_YORK).tz_localize(None)
    # Midnight stands for an event whose time is not known.
    as_written = offsets.isna() | (stamps == stamps.normalize())
    return stamps.where(as_written, in_new_york).normalize().rename("date")


def _on_time(table: Table) -> np.ndarray:
    """A time such as "Aug Data" marks figures that a shutdown delayed until the next month's came out."""
    column = table.position("time")
    if column is None:
        return np.ones(len(table), bool)
    return np.array([not text.endswith("Data") for text in table.text(column)])


def _keys(table: Table, name: str) -> np.ndarray:
    texts = table.text(table.column(name, COLUMNS[name]))
    keys = {text: name_key(text) for text in set(texts)}
    return np.array([keys[text] for text in texts])


def calendar_rows(table: Table, events: Mapping[str, str]) -> Iterator[pd.DataFrame]:
    """For each release in `events`, its complete US rows by date, with the columns actual, forecast and release."""
    dates = _days(table)
    currencies = _keys(table, "currency")
    names = _keys(table, "event")
    column = table.column("currency", COLUMNS["currency"])
    is_wanted = np.isin(names, [name_key(event) for event in events.values()])
    for position in np.flatnonzero(is_wanted).tolist():
        if not re.fullmatch("[a-z]{3}", currencies[position]):
            found = label(table.cells(column)[position])
            raise table.error(position, column, f"'{found}' is not a currency code such as USD")
    usable = ~_misdated(dates) & _on_time(table) & (currencies == "usd")
    for code, event in events.items():
        chosen = usable & (names == name_key(event))
        rows = table.keep(chosen)
        frame = pd.DataFrame({name: _amounts(rows, name) for name in ("actual", "forecast")}, dates[chosen])
        complete = frame.notna().all(axis=1).to_numpy()
        yield rows.keep(complete).unique_rows(frame[complete]).assign(release=code)
