"""Step 2: what the notes around a table say about it, and the rows that only sum up a year."""

import logging
import re
from dataclasses import replace

import numpy as np

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_numbers import is_number
from macrofin.readers.tabular.cell_periods import WHOLE_YEAR
from macrofin.readers.tabular.find_region import Region
from macrofin.readers.tabular.headings import label
from macrofin.readers.tabular.open_file import Sheet

log = logging.getLogger(__name__)

_SPEAKS_OF_GAPS = re.compile(r"missing|not available|unavailable|no data|no value|\bn/?a\b|fehlend", re.IGNORECASE)
_CODE = re.compile(r"(?<![\w.])(?:-(?:9{2,}|8{2,}|7{2,}|6{2,})|9{3,}|99(?=\.9))(?:\.[90]+)?(?!\.?\d|%)")
_NOTE_ROWS = 40  # at the end of the sheet


def with_declared_codes(source: Source, sheet: Sheet, header: int) -> Source:
    """The source, with the numbers that a note such as "Missing data are indicated by -99.99" declares."""
    if source.takes_every_number:
        return source
    notes = list(sheet.cells[: max(header, 0)])
    for cells in sheet.cells[: -_NOTE_ROWS - 1 : -1]:
        filled = [cell for cell in cells if cell is not None]
        if any(map(is_number, filled)) and not _SPEAKS_OF_GAPS.search(label(filled[0])):
            break
        notes.append(cells)
    codes: list[float] = []
    for cells in notes:
        text = " ".join(map(label, cells)).replace("−", "-")
        if _SPEAKS_OF_GAPS.search(text):
            codes += map(float, _CODE.findall(text))
    if not codes:
        return source
    log.info("%s: a note declares %s missing", sheet.place(), codes)
    return replace(source, missing=(*source.missing, *codes))


def without_annual_rows(region: Region, period: int) -> Region:
    """The BLS lists a year's average as its month M13, its quarter Q05 or its half S03."""
    annual = np.array([bool(WHOLE_YEAR.fullmatch(text)) for text in region.text(period)], dtype=bool)
    if annual.all() or not annual.any():
        return region
    first = int(np.argmax(annual))
    log.warning(
        "%s: left out %d rows such as this one, whose period '%s' is a whole year. `where` selects them",
        region.sheet.place(region.rows[first]),
        annual.sum(),
        region.text(period)[first],
    )
    return region.keep(~annual)
