"""Step 3: the flags on a column's numbers, and the letters and numbers that stand for no value."""

import logging

import numpy as np

from macrofin.readers.source import Source
from macrofin.readers.tabular.cell_numbers import CRSP_LETTERS, is_missing, is_number, without_flag

log = logging.getLogger(__name__)

_DECIMAL_CODES = (-99.99, -99.999, -999.9, -999.99, -9999.9, -9999.99)
_WHOLE_CODES = (-66, -77, -88, -99, -999, -9999, -99_999, -999_999)  # the first four are CRSP's
_CODES = (*_DECIMAL_CODES, *_WHOLE_CODES)
_HIGHEST_CODE = max(_CODES)


def plain_cells(cells: np.ndarray, place: str, from_crsp: bool) -> np.ndarray:
    """The cells without flags, and with None for every way of writing no value."""
    plain = cells.copy()
    flagged = []
    for position, cell in enumerate(cells):
        if type(cell) is not str or cell[-1:].isdigit():
            continue
        if is_missing(cell) or (from_crsp and cell in CRSP_LETTERS):
            plain[position] = None
        elif without_flag(cell) != cell and is_number(cell):
            plain[position] = without_flag(cell)
            flagged.append(cell)
    if flagged:
        log.warning("%s: read %d numbers without their flags, as in '%s'", place, len(flagged), flagged[0])
    return plain


def _stands_apart(code: float, count: int, others: np.ndarray) -> bool:
    """Whether the column's other values leave no doubt that this number is not one of them."""
    if not len(others):
        return code in _DECIMAL_CODES or code <= -999
    lowest = others.min()
    if code in _DECIMAL_CODES:
        return bool(lowest > 0.9 * code or (count >= 3 and lowest > code))
    if np.abs(others).max() < 0.2 * abs(code) and (others % 1).any():
        return True
    return bool(code <= -999 and (lowest >= 0 or lowest > (0.5 if count >= 3 else 0.2) * code))


def without_codes(values: np.ndarray, source: Source, place: str) -> np.ndarray:
    """NaN for the source's `missing` numbers and, with a warning, for a usual code that nobody has declared."""
    if len(source.missing):
        values = np.where(np.isin(values, source.missing), np.nan, values)
    if source.takes_every_number or not (values <= _HIGHEST_CODE).any():
        return values
    usual = np.isin(values, _CODES)
    others = values[~usual & ~np.isnan(values)]
    for code in np.unique(values[usual]):
        found = values == code
        if _stands_apart(code, found.sum(), others):
            log.warning(
                "%s: read %g as a code for no value, %d times. List it under `missing`, or set `missing: []` to keep it",
                place,
                code,
                found.sum(),
            )
            values = np.where(found, np.nan, values)
    return values
