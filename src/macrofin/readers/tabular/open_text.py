"""Step 1, for delimited text: its compression, encoding and separator."""

import codecs
import csv
import gzip
import io
import re
import zlib
from collections import Counter
from pathlib import Path
from typing import IO, NamedTuple, cast

from macrofin.errors import InputError

SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_READABLE_KINDS = "delimited text, xls, xlsx, parquet, Stata dta, SAS sas7bdat and xport, and SPSS sav, zsav and por"
_END = "\uffff"
UNPACK_ERRORS = (OSError, EOFError, zlib.error)


def open_bytes(path: Path) -> IO[bytes]:
    """The file's content, unpacked if it is gzipped."""
    with path.open("rb") as stream:
        packed = stream.read(2) == b"\x1f\x8b"
    return cast(IO[bytes], gzip.open(path)) if packed else path.open("rb")


def _decodes(content: bytes, encoding: str) -> str | None:
    try:  # incrementally, since the content may be a sample that ends inside a character
        return codecs.getincrementaldecoder(encoding)().decode(content)
    except UnicodeDecodeError:
        return None


def _reads_as_chinese(content: bytes) -> bool:
    """Accented Latin letters also pair up into valid GBK, but into lone characters, and rarely common ones."""
    text = _decodes(content, "gb18030") or ""
    words = re.findall("[一-鿿]{2,}", text)
    return any(len(word.encode("gb2312", "ignore")) >= 4 for word in words)


def guess_encoding(content: bytes) -> str:
    """A marked encoding, else UTF-8, else GBK if the bytes read as Chinese words, else Windows-1252."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    if head.count(0) > len(head) / 4:
        even_zeros = head[::2].count(0)
        odd_zeros = head[1::2].count(0)
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    if _decodes(content, "utf-8") is not None:
        return "utf-8"
    if _reads_as_chinese(content):
        return "gb18030"
    lenient = content.decode("utf-8", "replace")
    if len(re.findall("[\u00a0-\u017f]", lenient)) > lenient.count("\ufffd"):
        return "utf-8"  # with a few stray bytes, which `decode` locates
    return "cp1252" if _decodes(content, "cp1252") is not None else "latin-1"


def decode(content: bytes, path: Path, encoding: str | None) -> str:
    encoding = encoding or guess_encoding(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"{path}: '{encoding}' is not a known encoding.") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, row {line}: not valid {encoding} text. Set `encoding`, or save as UTF-8.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(f"{path}: not a table. Readable kinds are {_READABLE_KINDS}.")
    if re.match(r"\s*<(!doctype|html|\?xml)", text, re.IGNORECASE):
        raise InputError(f"{path}: this is a web page, not a table. Download the file itself again.")
    return text


class _Fit(NamedTuple):
    """How well a separator splits the lines. Fits are compared field by field."""

    # Decimal commas split lines too, so a comma loses to any other separator that is on nearly every line.
    beats_comma: bool
    lines_alike: int
    is_not_comma: bool
    width: int


def _fit(lines: list[str], separator: str) -> _Fit:
    widths: Counter[int] = Counter()
    for line in lines:
        fields = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
        if len(fields) > 1:
            widths[len(fields)] += 1
    width = max(widths, key=lambda width: widths[width], default=0)
    is_not_comma = separator != ","
    beats_comma = is_not_comma and widths.total() >= 0.8 * len(lines)
    return _Fit(beats_comma, widths[width], is_not_comma, width)


def guess_separator(text: str) -> str:
    """The separator that splits most lines into the same number of fields; a space if none does."""
    declared = re.match(r'"?sep=(?P<separator>.)"?\r?\n', text, re.IGNORECASE)
    if declared:
        return declared["separator"]
    lines = [line for line in text[:400_000].splitlines()[:400] if line.strip()]
    fits = {separator: _fit(lines, separator) for separator in SEPARATORS}
    best = max(fits, key=lambda separator: fits[separator])
    return best if fits[best].lines_alike else " "


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a cell between two stray quotation marks holds what should be rows of their own."""
    starts_row = re.compile(rf"[\r\n][^\r\n]*\d{re.escape(separator)}-?\d")
    return separator != " " and any(starts_row.search(cell) for cell in row)


def split_rows(text: str, separator: str, path: Path) -> tuple[list[list[str]], list[int]]:
    """The rows and the line on which each starts."""
    if separator == " ":
        text = re.sub(r"(?m)^ +| +(?=\r?$)", "", text)
    # The added line is a row of its own unless a quotation mark is still open.
    text += _END if text.endswith(("\n", "\r")) else f"\n{_END}"
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows = []
    lines = []
    line = 1
    try:
        for row in reader:
            more = reader.line_num - line
            if more > 20 or (more and (row[-1].endswith(_END) or _swallows_rows(row, separator))):
                raise csv.Error("a quotation mark is never closed")
            rows.append(row)
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {line}: {error}. Look for a stray quotation mark there.") from None
    return rows[:-1], lines[:-1]
