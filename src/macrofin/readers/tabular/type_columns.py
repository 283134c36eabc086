"""Step 3: the columns of a table as numbers, dates, times or codes. A cell that does not fit is named with its place."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from macrofin.readers.tabular.cell_dates import parse_clock
from macrofin.readers.tabular.cell_numbers import CRSP_RETURNS
from macrofin.readers.tabular.cell_periods import period_start
from macrofin.readers.tabular.find_dates import QUARTER_NAMES
from macrofin.readers.tabular.find_layout import Layout
from macrofin.readers.tabular.find_region import Region
from macrofin.readers.tabular.headings import label, name_key
from macrofin.readers.tabular.type_codes import plain_cells, without_codes
from macrofin.readers.tabular.type_dates import parse_dates
from macrofin.readers.tabular.type_numbers import CellError, check_one_scale, decimal_mark, parse_numbers
from macrofin.readers.tabular.type_zones import local_dates


class TypedRegion(Region):
    """A region that converts each column when it is asked for."""

    @classmethod
    def of(cls, region: Region) -> Self:
        return cls(region.source, region.sheet, region.names, region.rows)

    @contextmanager
    def locating(self, column: int) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            raise self.error(error.position, column, str(error)) from None

    def codes(self, column: int, what: str) -> list[str]:
        """Text that says whose row it is. Spellings that differ only in letter case become the commonest one."""
        texts = self.labelled(column)
        if "" in texts:
            raise self.error(texts.index(""), column, f"the {what} is missing. Fill it in")
        usual: dict[str, str] = {}
        for text, _ in Counter(texts).most_common():
            usual.setdefault(text.casefold(), text)
        return [usual[text.casefold()] for text in texts]

    @cached_property
    def usual_decimal(self) -> str:
        """A comma where semicolons or dates such as 31.01.2020 show a continental export."""
        if self.sheet.separator == ";":
            return ","
        first_row = self.sheet.cells[self.rows[:1]]
        dotted = any(re.match(r"\d\d?\.\d\d?\.\d\d", label(cell)) for cell in first_row.flat)
        return "," if dotted and self.sheet.separator != "," else "."

    @cached_property
    def _decimal_elsewhere(self) -> str | None:
        return decimal_mark(self.sheet.cells[self.rows[:2000]].flat)

    @cached_property
    def _lists_securities(self) -> bool:
        return any(name_key(name) in ("permno", "permco") for name in self.names.values())

    def numbers(self, column: int) -> np.ndarray:
        name = self.names.get(column, "")
        place = self.sheet.place(column=name or int(column) + 1)
        from_crsp = self._lists_securities or bool(CRSP_RETURNS.fullmatch(name))
        cells = plain_cells(self.cells(column), place, from_crsp)
        decimal = self.source.decimal or decimal_mark(cells) or self._decimal_elsewhere
        with self.locating(column):
            values = parse_numbers(cells, decimal, self.usual_decimal)
            check_one_scale(cells, values)
        return without_codes(values, self.source, place)

    def dates(self, column: int) -> pd.DatetimeIndex:
        # A long panel repeats each date many times.
        codes, distinct = pd.factorize(self.cells(column), use_na_sentinel=False)
        cells = np.array([None if pd.isna(cell) else cell for cell in distinct], dtype=object)
        try:
            return parse_dates(cells, self.source.dayfirst, self.source.date_numbers, self.names.get(column, ""))[codes]
        except CellError as error:
            raise self.error(int(np.argmax(codes == error.position)), column, str(error)) from None

    def times(self, column: int) -> pd.TimedeltaIndex:
        known = {cell: parse_clock(cell) for cell in set(self.cells(column))}
        seconds = [known[cell] for cell in self.cells(column)]
        if None in seconds:
            position = seconds.index(None)
            raise self.error(position, column, f"'{label(self.cells(column)[position])}' is not a time such as 08:30")
        return pd.to_timedelta(seconds, unit="s")

    def dates_from_parts(
        self, year: int, period: int, day: int | None = None, quarters: bool = False
    ) -> pd.DatetimeIndex:
        """Dates from separate columns for the year, the month or quarter, and the day."""
        days = ["1"] * len(self) if day is None else self.text(day)
        texts: list[str] = []
        for year_text, period_text, day_text in zip(self.text(year), self.text(period), days, strict=True):
            month = period_start(period_text, quarters)
            if month is None:
                raise self.error(len(texts), period, f"'{period_text}' is not a month or quarter. Correct it")
            texts.append(f"{year_text}-{month:02d}-{day_text}")
        with self.locating(year):
            return parse_dates(np.array(texts, dtype=object))


def block_dates(layout: Layout) -> pd.DatetimeIndex:
    """The date of each row of a block, with the time of day if a column gives it."""
    region = TypedRegion.of(layout.region)
    split = layout.split
    if split:
        quarters = name_key(region.names[split.period]) in QUARTER_NAMES
        dates = region.dates_from_parts(split.year, split.period, split.day, quarters)
    else:
        dates = local_dates(region, layout.date_column, region.dates(layout.date_column))
    if layout.clock_column is None:
        return dates
    return (dates + region.times(layout.clock_column)).rename("date")
