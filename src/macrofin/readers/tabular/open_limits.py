"""Step 1: how large a table may be. Each check comes before memory is taken for the cells."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import IO

import numpy as np

from macrofin.errors import InputError
from macrofin.readers.tabular.open_text import guess_separator

MAX_CELLS = 200_000_000
MAX_SHEET_CELLS = 100_000_000  # calamine reads no more
MAX_SPARSE_CELLS = 5_000_000  # in a rectangle that is nearly empty
MAX_ROWS = 20_000_000
MAX_COLUMNS = 100_000
MAX_LINE_BYTES = 16 << 20
CHUNK_BYTES = 1 << 20
_SPARSE = 0.02  # the share of filled cells
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>(?!</)')


def check_size(height: int, width: int, path: Path | str, limit: int = MAX_CELLS) -> None:
    if width > MAX_COLUMNS:
        raise InputError(f"{path}: a row of {width:,} cells exceeds the limit of {MAX_COLUMNS:,} columns.")
    if height > MAX_ROWS:
        raise InputError(f"{path}: longer than the limit of {MAX_ROWS:,} rows. Export fewer.")
    if height * width > limit:
        raise InputError(f"{path}: {height:,} rows of up to {width:,} cells exceed the limit of {limit:,} cells.")


def check_not_sparse(height: int, width: int, filled: int, path: Path | str) -> None:
    """One far-off cell makes a small table a huge rectangle."""
    cells = height * width
    if cells > MAX_SPARSE_CELLS and filled < _SPARSE * cells:
        raise InputError(
            f"{path}: {filled:,} cells are spread over {height:,} rows and {width:,} columns, which exceeds the limit "
            f"of {MAX_SPARSE_CELLS:,} cells for a nearly empty table. Delete what lies far below or beside the data."
        )


def _count(chunk: bytes, character: str) -> int:
    """Several times quicker than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord(character)))


def check_text_size(chunks: Iterable[bytes], path: Path) -> None:
    """Counts the lines and cells of a large text as it streams by."""
    separator = None
    rows = 0
    cells = 0
    line_bytes = 0
    for chunk in chunks:
        if separator is None:
            start = chunk[:100_000].replace(b"\0", b"").decode("latin-1")
            separator = guess_separator(start)
        lines = _count(chunk, "\n") or _count(chunk, "\r")
        line_bytes = 0 if lines else line_bytes + len(chunk)
        if line_bytes > MAX_LINE_BYTES:
            raise InputError(f"{path}: a line is longer than the limit of {MAX_LINE_BYTES >> 20} MB.")
        rows += lines
        cells += lines
        if separator != " ":  # spaces also pad
            cells += _count(chunk, separator)
        check_size(rows, 1, path)
        if cells > MAX_CELLS:
            raise InputError(f"{path}: larger than the limit of {MAX_CELLS:,} cells. Export fewer series.")


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def check_sheet_xml(stream: IO[bytes], place: str) -> None:
    """calamine allocates the whole rectangle of an xlsx sheet, and ends the process if it cannot."""
    height = 0
    width = 0
    filled = 0
    rest = b""
    while chunk := stream.read(CHUNK_BYTES):
        text, _, rest = (rest[-1000:] + chunk).rpartition(b"<")
        rest = b"<" + rest
        cells = _FILLED_CELL.findall(text)
        if not cells:
            continue
        filled += len(cells)
        height = max(height, *(int(row) for row in {row for _, row in cells}))
        width = max(width, *map(_column_number, {letters for letters, _ in cells}))
        check_size(height, width, place, MAX_SHEET_CELLS)
    check_not_sparse(height, width, filled, place)
