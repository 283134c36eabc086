"""Step 1: any supported file as grids of cells. The kind is read from the content, not from the suffix."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError, suggestion
from macrofin.readers.tabular.cell_numbers import is_unfinished
from macrofin.readers.tabular.open_statistical import read_statistical, statistical_kind
from macrofin.readers.tabular.open_text import UNPACK_ERRORS, decode, guess_separator, open_bytes, split_rows

MAX_FILE_BYTES = 1 << 30  # on disk, and after gunzip; minute bars are streamed and have their own limit
MAX_WORKBOOK_BYTES = 2 << 30  # unpacked
MAX_CELLS = 200_000_000
_Loaders = dict[str, Callable[[], list[list[Any]]]]  # by sheet name; a sheet is read only when it is asked for


@dataclass(frozen=True)
class Sheet:
    """`cells` is a rectangle of objects in which None is empty and text is trimmed."""

    path: Path
    name: str | None
    cells: np.ndarray
    lines: np.ndarray  # the row numbers that the user sees
    separator: str | None = None

    @property
    def width(self) -> int:
        return self.cells.shape[1]

    def place(self, row: int | None = None, column: str | int | None = None) -> str:
        """A column is given by its heading, or else by its number from 1."""
        parts = [str(self.path)]
        if self.name:
            parts.append(f"sheet '{self.name}'")
        if row is not None:
            parts.append(f"row {self.lines[row]}")
        if column:
            parts.append(f"column {column}" if isinstance(column, int) else f"column '{column}'")
        return ", ".join(parts)


def check_finished(sheet: Sheet) -> None:
    """A cell that Bloomberg had not filled yet may stand for any number of rows, wherever it is."""
    for position, cell in enumerate(sheet.cells.flat):
        if type(cell) is str and is_unfinished(cell):
            row, column = divmod(position, sheet.width)
            raise InputError(
                f"{sheet.place(row, column + 1)}: '{cell}': the Bloomberg export is unfinished. "
                "Let it refresh and save it again."
            )


def _check_size(height: int, width: int, path: Path) -> None:
    if height * width > MAX_CELLS:
        raise InputError(f"{path}: {height:,} rows of up to {width:,} cells exceed the limit of {MAX_CELLS:,} cells.")


def as_grid(rows: Sequence[Sequence[Any]], path: Path) -> np.ndarray:
    width = max(map(len, rows), default=0)
    _check_size(len(rows), width, path)
    cells = np.full((len(rows), width), None, dtype=object)
    for index, row in enumerate(rows):
        cells[index, : len(row)] = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
    return cells


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, not a file.")
    if not path.is_file():
        raise InputError(f"{path}: no such file.")
    too_large = InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES >> 20} MB. Export fewer series.")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise too_large
    try:
        with open_bytes(path) as stream:
            content = stream.read(MAX_FILE_BYTES + 1)
    except UNPACK_ERRORS as error:
        raise InputError(f"{path}: cannot be read ({error}). Copy or download it again.") from None
    if len(content) > MAX_FILE_BYTES:
        raise too_large
    if not content.strip():
        raise InputError(f"{path}: the file is empty.")
    return content


def _calamine_sheets(content: bytes) -> _Loaders:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(name: str) -> list[list[Any]]:
        return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

    return {name: partial(rows, name) for name in book.sheet_names}


def _xlrd_sheets(content: bytes) -> _Loaders:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: Any) -> list[list[Any]]:
        return [list(map(value, row)) for row in sheet.get_rows()]

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _loaders(content: bytes, path: Path) -> _Loaders:
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
                raise InputError(f"{path}: unpacks to more than the limit of {MAX_WORKBOOK_BYTES >> 20} MB.")
    # Files from before Excel 5 have no container, and only xlrd reads them.
    return _xlrd_sheets(content) if content.startswith(b"\x09") else _calamine_sheets(content)


def _workbook(content: bytes, path: Path, wanted: str | None) -> Iterator[Sheet]:
    loaders = _loaders(content, path)
    names = list(loaders)
    if wanted is not None:
        names = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not names and len(loaders) > 1:
        raise InputError(f"{path}: there is no sheet '{wanted}'. {suggestion(str(wanted), loaders)}")
    for name in names or loaders:
        cells = as_grid(loaders[name](), path)
        yield Sheet(path, name, cells, np.arange(1, len(cells) + 1))


def _from_frame(frame: pd.DataFrame, path: Path) -> Sheet:
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        frame = frame.rename_axis([name or "date" for name in frame.index.names]).reset_index()
    body = frame.astype(object).where(frame.notna(), None).to_numpy()
    header = [str(name) for name in frame.columns]
    return Sheet(path, None, as_grid([header, *body], path), np.arange(len(frame) + 1))


def _is_workbook(content: bytes) -> bool:
    record_length = content[2:4]
    oldest = content.startswith(b"\x09") and record_length in (b"\4\0", b"\6\0", b"\x08\0", b"\x10\0")
    return oldest or content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def is_text_file(path: Path) -> bool:
    """False also for what cannot be opened, so that `read_sheets` says why."""
    try:
        with open_bytes(path) as stream:
            start = stream.read(64)
    except UNPACK_ERRORS:
        return False
    return bool(start) and not (_is_workbook(start) or statistical_kind(start) or start.startswith(b"PAR1"))


def _sheets(content: bytes, path: Path, sheet: str | None, encoding: str | None) -> Iterator[Sheet]:
    kind = statistical_kind(content)
    if _is_workbook(content):
        yield from _workbook(content, path, sheet)
    elif content.startswith(b"PAR1"):
        yield _from_frame(pd.read_parquet(io.BytesIO(content)), path)
    elif kind:
        frame = read_statistical(content, kind, encoding, partial(_check_size, path=path))
        yield _from_frame(frame, path)
    else:
        text = decode(content, path, encoding)
        separator = guess_separator(text)
        rows, lines = split_rows(text, separator, path)
        yield Sheet(path, None, as_grid(rows, path), np.array(lines), separator)


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each library has its own exceptions for a damaged file
        raise InputError(
            f"{path}: damaged, protected by a password, or not a table ({error}). Save or download it again."
        ) from error


def sheet_names(path: Path) -> list[str]:
    """Empty for a file that is no workbook."""
    content = _content(path)
    with _as_input_error(path):
        return list(_loaders(content, path)) if _is_workbook(content) else []


def read_sheets(path: Path, sheet: str | None = None, encoding: str | None = None) -> Iterator[Sheet]:
    """The named sheet, or all of them in order. A file with only one grid gives it whatever the name."""
    content = _content(path)
    with _as_input_error(path):
        yield from _sheets(content, path, sheet, encoding)
