"""Step 1, for the files of Stata, SAS and SPSS. Value labels go beside the codes, and all missing values are NaN.

pyreadstat reads the values. The dates are converted here, since it leaves months, quarters and weeks as bare numbers.
"""

import codecs
import io
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

# By the name that pyreadstat gives each kind. An old Stata file starts with its version, its byte order and a 1.
_SIGNATURES = {
    "dta": re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01..", re.DOTALL),
    "sas7bdat": re.compile(rb"\x00{12}\xc2\xea\x81\x60\xb3\x14\x11\xcf\xbd\x92\x08\x00"),
    "xport": re.compile(rb"HEADER RECORD\*{7}LIB(RARY|V8  ) HEADER RECORD"),
    "sav": re.compile(rb"\$FL[23]@\(#\)"),
    "por": re.compile(rb".{40}ASCII SPSS PORT FILE", re.DOTALL),
}
# pyreadstat refuses version 103 of the format, and reads a missing double of 104 and 105 as 1.7e100.
_OLDEST_STATA_FOR_PYREADSTAT = 108
_UNICODE_STATA = re.compile(rb"<stata_dta><header><release>(?!117)")
_XPORT_RECORD = 80  # bytes
_XPORT_MEMBER = re.compile(rb"HEADER RECORD\*{7}MEMB(?:ER|V8)  HEADER RECORD")
_XPORT_ROWS = re.compile(rb"HEADER RECORD\*{7}OBS(?:  |V8)   HEADER RECORD")

_EPOCH = np.datetime64("1960-01-01")  # of Stata and SAS
_SPSS_EPOCH = np.datetime64("1582-10-14")
_MONTHS_IN_STATA_PERIOD = {"%tm": 1, "%tq": 3, "%th": 6}
# Display formats, without their widths. Only they tell a date from a number.
_SAS_DAYS = re.compile(
    r"DATE|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|YEAR|JULIAN|(WEEK|WORD)DAT[EX]"
    r"|(B|E|IS)8601DA|NLDATE|EURDF(DD|DE|MY|WDX|WKX)"
)
_SAS_STAMPS = re.compile(r"DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS)8601D[NTZ]|NLDATM|EURDFDT")
_SPSS_STAMPS = re.compile(r"[AEJS]?DATE|DATETIME|YMDHMS|MOYR|QYR|WKYR")
_TIMES = re.compile(r"[DM]?TIME|TIMEAMPM|TOD|HHMM|(B|E|IS)8601TM")


def statistical_kind(start: bytes) -> str | None:
    """The kind of a file that starts with these bytes, of which 64 are enough. None if it is none of these."""
    for kind, signature in _SIGNATURES.items():
        if signature.match(start):
            return kind
    return None


def _span(counts: np.ndarray, unit: str) -> np.ndarray:
    """So many whole units of time; NaN gives NaT."""
    if (np.abs(counts) >= 2.0**62).any():
        raise ValueError("a date is out of range")
    return counts.astype(f"timedelta64[{unit}]")


def _stata_column(counts: np.ndarray, display: str) -> np.ndarray:
    """Dates if the display format says so, else the numbers. A period is dated at its first day."""
    if display.startswith("%tc"):
        return _EPOCH + _span(counts, "ms")
    if display.startswith(("%td", "%d")):
        return _EPOCH + _span(counts, "D")
    if display.startswith("%tw"):  # every year has 52 weeks, and the first starts on 1 January
        years, weeks = np.divmod(np.trunc(counts), 52)
        return _EPOCH.astype("datetime64[Y]") + _span(years, "Y") + _span(7 * weeks, "D")
    if display.startswith("%ty"):
        return np.datetime64("1970") + _span(counts - 1970, "Y")
    if display.startswith("%tC"):
        warnings.warn("Times in Stata's format %tC count leap seconds, and are left as numbers.", stacklevel=2)
    for prefix, months in _MONTHS_IN_STATA_PERIOD.items():
        if display.startswith(prefix):
            since_1970 = np.trunc(counts - 120 / months)
            return np.datetime64("1970-01") + _span(months * since_1970, "M")
    return counts


def _sas_or_spss_column(counts: np.ndarray, display: str, is_spss: bool) -> np.ndarray:
    """Dates or times of day if the display format says so, else the numbers."""
    name = display.upper().rstrip("0123456789.")
    if _TIMES.fullmatch(name):
        return _span(np.round(1e6 * counts), "us")
    if is_spss:
        if _SPSS_STAMPS.fullmatch(name):
            return _SPSS_EPOCH + _span(np.round(1e3 * counts), "ms")
    elif _SAS_STAMPS.fullmatch(name):
        return _EPOCH + _span(np.round(1e3 * counts), "ms")
    elif _SAS_DAYS.fullmatch(name):
        return _EPOCH + _span(np.floor(counts), "D")
    return counts


def _check_xport(content: bytes, row_count: int, row_bytes: int) -> None:
    """The format does not count its rows, so pyreadstat reads whatever bytes there are."""
    if len(_XPORT_MEMBER.findall(content)) > 1:
        raise ValueError("it holds several data sets; export each to a file of its own")
    rows_header = _XPORT_ROWS.search(content)
    if rows_header is None or len(content) % _XPORT_RECORD:
        raise ValueError("it is cut short")
    end = rows_header.start() + _XPORT_RECORD + row_count * row_bytes
    if content[end:].strip(b" \0"):
        raise ValueError("it is cut short")


def _parse(content: bytes, kind: str, encoding: str | None, **options: Any) -> tuple[pd.DataFrame, Any]:
    import pyreadstat

    if encoding and kind != "por":
        options["encoding"] = codecs.lookup(encoding).name
    read = getattr(pyreadstat, f"read_{kind}")
    return read(io.BytesIO(content), disable_datetime_conversion=True, **options)


def _read(content: bytes, kind: str, encoding: str | None, check_size: Callable[[int, int], None]) -> pd.DataFrame:
    _, stated = _parse(content, kind, encoding, metadataonly=True)
    check_size((stated.number_rows or 0) + 1, stated.number_columns)
    frame, about = _parse(content, kind, encoding)
    if kind == "xport":
        _check_xport(content, len(frame), sum(about.variable_storage_width.values()))
    if kind == "por" and not content.rstrip().endswith(b"Z"):  # the mark of its end
        raise ValueError("it is cut short")
    for name in frame:
        if about.readstat_variable_types[name] == "string":
            continue
        display = about.original_variable_types[name] or ""
        numbers = frame[name].to_numpy(float)
        if kind == "dta":
            values = _stata_column(numbers, display)
        else:
            values = _sas_or_spss_column(numbers, display, is_spss=kind in ("sav", "por"))
        stays_integer = values is numbers and frame[name].dtype.kind == "i"
        if not stays_integer:
            frame[name] = values
    frame.attrs["value_labels"] = about.variable_value_labels
    return frame


def _read_stata(content: bytes, check_size: Callable[[int, int], None]) -> pd.DataFrame:
    """pandas takes over where pyreadstat fails: for the oldest versions, and for text in the wrong encoding."""
    version = content[0]
    if content.startswith(b"<") or version >= _OLDEST_STATA_FOR_PYREADSTAT:
        encoding = None if _UNICODE_STATA.match(content) else "latin-1"
        with suppress(UnicodeDecodeError):
            return _read(content, "dta", encoding, check_size)
    return pd.read_stata(io.BytesIO(content), convert_categoricals=False)


def read_statistical(
    content: bytes, kind: str, encoding: str | None, check_size: Callable[[int, int], None]
) -> pd.DataFrame:
    """The file's variables. `check_size` gets the stated numbers of rows and columns before memory is taken for them."""
    if kind == "dta":
        return _read_stata(content, check_size)
    try:
        return _read(content, kind, encoding, check_size)
    except UnicodeDecodeError:
        if encoding:
            raise
        return _read(content, kind, "cp1252", check_size)  # an xport file does not state its encoding
