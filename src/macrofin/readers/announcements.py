"""Data releases with their consensus forecasts, from Bloomberg workbooks or the Forex Factory calendar."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.readers.dates import is_date
from macrofin.readers.numbers import decimal_mark, is_missing, is_number, parse_numbers
from macrofin.readers.sheets import read_sheets
from macrofin.readers.source import Source
from macrofin.readers.table import Table, check_finished, find_header, label, name_key, table_at

log = logging.getLogger(__name__)

_BLOOMBERG = {"date": ["ECO_RELEASE_DT"], "forecast": ["BN_SURVEY_MEDIAN"], "actual": ["ACTUAL_RELEASE"]}
_CALENDAR = dict.fromkeys(("date", "time", "currency", "event", "actual", "forecast"), ())
_THOUSANDS = {"K": 1.0, "M": 1e3, "B": 1e6}


def _code_of(table: Table, header: int, codes: Sequence[str]) -> str | None:
    """The release that a Bloomberg sheet names: in cell B4, or else as a ticker anywhere above its header."""
    above = table.sheet.cells[:header]
    keys = {name_key(code): code for code in codes}
    if above.shape[0] > 3 and above.shape[1] > 1 and name_key(above[3, 1]) in keys:
        return keys[name_key(above[3, 1])]
    return next((keys[key] for cell in above.flat if (key := name_key(cell).removesuffix("index")) in keys), None)


def _bloomberg_rows(table: Table, header: int, code: str) -> pd.DataFrame:
    columns = {name: table.column(name, aliases) for name, aliases in _BLOOMBERG.items()}
    # The authors' import discards the row under the header; in their export it is no release of the sample.
    dated = [not is_missing(cell) for cell in table.cells(columns["date"])]
    first = table.cells(columns["date"])[0]
    has_values = all(is_number(table.cells(columns[name])[0]) for name in ("actual", "forecast"))
    mistyped = has_values and isinstance(first, str) and bool(re.search(r"\d", first))
    dated[0] &= table.rows[0] > header + 1 or is_date(first, numbers=True) or mistyped
    table = table.keep(dated)
    values = {name: table.numbers(columns[name]) for name in ("actual", "forecast")}
    frame = pd.DataFrame(values, table.dates(columns["date"]))
    complete = frame.notna().all(axis=1).to_numpy()
    log.info(
        "%s: %s has %d complete and %d incomplete rows", table.sheet.place(), code, complete.sum(), (~complete).sum()
    )
    return table.keep(complete).unique_rows(frame[complete]).assign(release=code)


def _amounts(table: Table, name: str) -> np.ndarray:
    """Values such as 195K, 1.2M or 0.3%; counts come out in thousands."""
    column = table.column(name)
    split = [re.fullmatch(r"(.*?)([KMB]?)", text.upper()) for text in table.text(column)]
    cells = np.array([match[1].strip() or None for match in split if match], dtype=object)
    with table.locating(column):
        values = parse_numbers(cells, table.source.decimal or decimal_mark(cells), table.usual_decimal)
    return values * [_THOUSANDS.get(match[2], 1.0) for match in split if match]


def _misdated(dates: pd.DatetimeIndex) -> np.ndarray:
    """Each yearly file ends with the next January's first days under the wrong year. Only the order shows them."""
    steps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    if (steps < 0).sum() > (steps > 0).sum():
        return _misdated(dates[::-1])[::-1]
    wrong = np.zeros(len(dates), bool)
    for start in np.flatnonzero(steps < -300) + 1:
        same_january = (dates[start:].year == dates[start - 1].year) & (dates[start:].month == 1)
        run = np.logical_and.accumulate(same_january)
        if run.all() or dates[start + run.sum()] >= dates[start - 1]:  # else the rows are sorted by something else
            wrong[start:] |= run
    in_order = (np.diff(dates[~wrong].to_numpy()) < np.timedelta64(-31, "D")).sum() == 0
    return wrong & in_order


def _calendar_rows(table: Table, events: Mapping[str, str]) -> Iterator[pd.DataFrame]:
    # A leap day is written without its year, which the combined column has.
    column = table.column("date", ["Combined DateTime", "date"])
    dates = table.dates(column).normalize()
    in_year = ~_misdated(dates)
    # "Aug Data" marks figures that a shutdown delayed and that came out together with the next month's.
    on_time = np.array([not text.endswith("Data") for text in table.text(table.column("time"))])
    currencies = np.array([name_key(text) for text in table.text(table.column("currency"))])
    american = currencies == "usd"
    names = np.array([name_key(text) for text in table.text(table.column("event"))])
    for position in np.flatnonzero(np.isin(names, list(map(name_key, events.values())))).tolist():
        if not re.fullmatch("[a-z]{3}", currencies[position]):
            found = label(table.cells(table.column("currency"))[position])
            raise table.error(position, table.column("currency"), f"'{found}' is not a currency code such as USD")
    for code, event in events.items():
        chosen = in_year & on_time & american & (names == name_key(event))
        rows = table.keep(chosen)
        frame = pd.DataFrame({name: _amounts(rows, name) for name in ("actual", "forecast")}, dates[chosen])
        complete = frame.notna().all(axis=1).to_numpy()
        yield rows.keep(complete).unique_rows(frame[complete]).assign(release=code)


def _read_file(source: Source, events: Mapping[str, str]) -> Iterator[pd.DataFrame]:
    known = False
    for sheet in read_sheets(source.path, source.sheet, source.encoding):
        header, lacking = find_header(source, sheet, _CALENDAR)
        if not lacking:
            known = True
            yield from _calendar_rows(table_at(source, sheet, header), events)
            continue
        header, lacking = find_header(source, sheet, _BLOOMBERG)
        known |= not lacking
        code = _code_of(Table(source, sheet, {}, np.arange(0)), header, list(events))
        if code and lacking:
            check_finished(sheet)
        if code and lacking and len(lacking) < len(_BLOOMBERG):
            found = ", ".join(filter(None, map(label, sheet.cells[header])))
            raise InputError(f"{sheet.place(header)}: the header lacks {_BLOOMBERG[lacking[0]][0]} (found: {found}).")
        if code and not lacking:
            yield _bloomberg_rows(table_at(source, sheet, header), header, code)
    if not known:
        raise InputError(
            f"{source.path}: neither a Bloomberg export (ECO_RELEASE_DT, BN_SURVEY_MEDIAN, ACTUAL_RELEASE) "
            "nor a calendar (Date, Time, Currency, Event, Actual, Forecast)."
        )


def read_announcements(sources: Sequence[Source], events: Mapping[str, str]) -> pd.DataFrame:
    """Columns release, date, actual and forecast. `events` maps each wanted code to its name in a calendar."""
    frames = [frame.reset_index() for source in sources for frame in _read_file(source, events) if len(frame)]
    for code in events:
        if not any(frame.at[0, "release"] == code for frame in frames):
            raise InputError(
                f"{sources[0].path}: no complete row for the release {code}. A Bloomberg sheet must have that code in "
                f"cell B4; a calendar must have the USD event '{events[code]}'."
            )
    table = pd.concat(frames).drop_duplicates().sort_values(["release", "date"], ignore_index=True)
    if (twice := table.duplicated(["release", "date"])).any():
        release, date = table.loc[twice.idxmax(), ["release", "date"]]
        raise InputError(f"{sources[0].path}: two sheets or files differ on {release} of {date:%Y-%m-%d}. Remove one.")
    return table[["release", "date", "actual", "forecast"]]
