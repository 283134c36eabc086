"""Step 1: the bytes of a file, out of its gzip or zip archive, in no more memory than they need."""

import re
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from macrofin.errors import InputError
from macrofin.readers.tabular.open_limits import CHUNK_BYTES, check_text_size
from macrofin.readers.tabular.open_text import open_bytes

_WORKBOOK_PARTS = {"[content_types].xml", "xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_COMPANION = re.compile(r"^\.|read_?me|licen[cs]e|meta_?data|\.(pdf|html?|md|docx?)$", re.IGNORECASE)


def _is_archive(path: Path) -> bool:
    """A workbook is a zip file too, but no archive."""
    with path.open("rb") as stream:
        if stream.read(4) != b"PK\x03\x04":
            return False
    with zipfile.ZipFile(path) as archive:
        return not _WORKBOOK_PARTS & {name.lower() for name in archive.namelist()}


def _table_in(archive: zipfile.ZipFile, path: Path, wanted: str | None) -> zipfile.ZipInfo:
    files = [member for member in archive.infolist() if not member.is_dir()]
    for member in files:
        name = PurePosixPath(member.filename.casefold())
        if wanted and wanted.casefold() in (str(name), name.name, name.stem):
            return member
    tables = [member for member in files if not _COMPANION.search(PurePosixPath(member.filename).name)]
    tables = tables or files
    if len(tables) != 1:
        listed = ", ".join(member.filename for member in tables[:20]) or "none"
        raise InputError(f"{path}: the archive holds {len(tables)} files ({listed}). Name one as `sheet`.")
    return tables[0]


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(f"{path}: unpacks to more than the limit of {limit >> 20} MB. Export fewer series.")


def _chunks(stream: IO[bytes], path: Path, limit: int) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(CHUNK_BYTES):
        size += len(chunk)
        if size > limit:
            raise _too_large(path, limit)
        yield chunk


def _read(open_stream: Callable[[], IO[bytes]], path: Path, limit: int, is_text: Callable[[bytes], bool]) -> bytes:
    """Large content is measured in a first pass that keeps none of it."""
    with open_stream() as stream:
        start = next(_chunks(stream, path, limit), b"")
    if len(start) < CHUNK_BYTES:
        return start
    with open_stream() as stream:
        chunks = _chunks(stream, path, limit)
        if is_text(start):
            check_text_size(chunks, path)
        for _ in chunks:
            pass
    with open_stream() as stream:
        return stream.read()


def unpacked(path: Path, member: str | None, limit: int, is_text: Callable[[bytes], bool]) -> bytes:
    """At most `limit` bytes. `member` chooses among the files of an archive; `is_text` judges the first bytes."""
    if not _is_archive(path):
        return _read(partial(open_bytes, path), path, limit, is_text)
    with zipfile.ZipFile(path) as archive:
        table = _table_in(archive, path, member)
        if table.file_size > limit:
            raise _too_large(path, limit)
        return _read(partial(archive.open, table), path, limit, is_text)
