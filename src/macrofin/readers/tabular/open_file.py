"""Step 1: any supported file as grids of cells. The kind is read from the content, not from the suffix."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import InputError, suggestion
from macrofin.readers.tabular.cell_numbers import is_unfinished
from macrofin.readers.tabular.open_limits import MAX_CELLS, check_not_sparse, check_size
from macrofin.readers.tabular.open_packed import unpacked
from macrofin.readers.tabular.open_statistical import read_statistical, statistical_kind
from macrofin.readers.tabular.open_text import UNPACK_ERRORS, decode, guess_separator, open_bytes, split_rows
from macrofin.readers.tabular.open_workbook import sheet_loaders

MAX_FILE_BYTES = 1 << 30  # on disk, and unpacked; minute bars are streamed and have their own limit
MAX_WORKBOOK_BYTES = 2 << 30  # unpacked


@dataclass(frozen=True)
class Sheet:
    """`cells` is a rectangle of objects in which None is empty and text is trimmed."""

    path: Path
    name: str | None
    cells: np.ndarray
    lines: np.ndarray  # the row numbers that the user sees
    separator: str | None = None
    value_labels: dict[str, dict[float, str]] = field(default_factory=dict)  # of Stata and SPSS, by heading
    turned: bool = False  # the rows here are the file's columns

    @property
    def width(self) -> int:
        return self.cells.shape[1]

    def place(self, row: int | None = None, column: str | int | None = None) -> str:
        """A column is given by its heading, or else by its number from 1."""
        parts = [str(self.path)]
        if self.name:
            parts.append(f"sheet '{self.name}'")
        down = "column" if self.turned else "row"
        across = "series" if self.turned else "column"
        if row is not None:
            parts.append(f"{down} {self.lines[row]}")
        if column:
            parts.append(f"{across} {column}" if isinstance(column, int) else f"{across} '{column}'")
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


def as_grid(rows: Sequence[Sequence[Any]], path: Path) -> np.ndarray:
    width = max(map(len, rows), default=0)
    check_size(len(rows), width, path, MAX_CELLS)
    check_not_sparse(len(rows), width, sum(map(len, rows)), path)
    cells = np.full((len(rows), width), None, dtype=object)
    for index, row in enumerate(rows):
        cells[index, : len(row)] = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
    return cells


def read_content(path: Path, member: str | None = None) -> bytes:
    """The bytes of the file, unpacked. `member` chooses among the files of a zip archive."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder, not a file.")
    if not path.is_file():
        raise InputError(f"{path}: no such file.")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_FILE_BYTES >> 20} MB. Export fewer series.")
    with _as_input_error(path):
        try:
            content = unpacked(path, member, MAX_FILE_BYTES, is_text)
        except UNPACK_ERRORS as error:
            raise InputError(f"{path}: cannot be read ({error}). Copy or download it again.") from None
    if not content or content.isspace():
        raise InputError(f"{path}: the file is empty.")
    return content


def _workbook(content: bytes, path: Path, wanted: str | None) -> Iterator[Sheet]:
    loaders = sheet_loaders(content, path, MAX_WORKBOOK_BYTES)
    names = list(loaders)
    if wanted is not None:
        names = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not names and len(loaders) > 1:
        raise InputError(f"{path}: there is no sheet '{wanted}'. {suggestion(str(wanted), loaders)}")
    for name in names or loaders:
        cells = as_grid(loaders[name](), path)
        yield Sheet(path, name, cells, np.arange(1, len(cells) + 1))


def _from_frame(frame: pd.DataFrame, path: Path) -> Sheet:
    labels = frame.attrs.pop("value_labels", {})
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex):
        frame = frame.rename_axis([name or "date" for name in frame.index.names]).reset_index()
    body = frame.astype(object).where(frame.notna(), None).to_numpy()
    header = [str(name) for name in frame.columns]
    return Sheet(path, None, as_grid([header, *body], path), np.arange(len(frame) + 1), value_labels=labels)


def _is_workbook(content: bytes) -> bool:
    record_length = content[2:4]
    oldest = content.startswith(b"\x09") and record_length in (b"\4\0", b"\6\0", b"\x08\0", b"\x10\0")
    return oldest or content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def is_text(content: bytes) -> bool:
    """Judged by the first 64 bytes."""
    return not (_is_workbook(content) or statistical_kind(content) or content.startswith(b"PAR1"))


def is_text_file(path: Path) -> bool:
    """False also for what cannot be opened, so that `read_sheets` says why."""
    try:
        with open_bytes(path) as stream:
            start = stream.read(64)
    except UNPACK_ERRORS:
        return False
    return bool(start) and is_text(start)


def _read_parquet(content: bytes, path: Path) -> pd.DataFrame:
    from pyarrow import parquet

    stated = parquet.read_metadata(io.BytesIO(content))
    check_size(stated.num_rows + 1, stated.num_columns, path)
    return pd.read_parquet(io.BytesIO(content))


def _sheets(content: bytes, path: Path, sheet: str | None, encoding: str | None) -> Iterator[Sheet]:
    kind = statistical_kind(content)
    if _is_workbook(content):
        yield from _workbook(content, path, sheet)
    elif content.startswith(b"PAR1"):
        yield _from_frame(_read_parquet(content, path), path)
    elif kind:
        frame = read_statistical(content, kind, encoding, partial(check_size, path=path))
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
    except MemoryError:
        raise InputError(f"{path}: too large for the limit on this process's memory. Export fewer series.") from None
    except BaseException as error:
        # Each library has its own exceptions for a damaged file, and calamine's panic is no `Exception`.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{path}: damaged, protected by a password, or not a table ({error}). Save or download it again."
        ) from error


def sheet_names(path: Path) -> list[str]:
    """Empty for a file that is no workbook."""
    content = read_content(path)
    with _as_input_error(path):
        return list(sheet_loaders(content, path, MAX_WORKBOOK_BYTES)) if _is_workbook(content) else []


def read_sheets(path: Path, sheet: str | None = None, encoding: str | None = None) -> Iterator[Sheet]:
    """The named sheet, or all of them in order. A file with only one grid gives it whatever the name."""
    content = read_content(path, sheet)
    with _as_input_error(path):
        yield from _sheets(content, path, sheet, encoding)
