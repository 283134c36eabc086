"""Step 1, for workbooks: the rows of each sheet."""

import io
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from macrofin.errors import InputError
from macrofin.readers.tabular.open_limits import MAX_SHEET_CELLS, check_not_sparse, check_sheet_xml, check_size

Loaders = dict[str, Callable[[], list[list[Any]]]]  # by sheet name; a sheet is read only when it is asked for
_BOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_MAX_UNPACK_RATIO = 200  # real sheets unpack to some ten times their size
_SMALL_BYTES = 64 << 20


def _sheet_part(archive: zipfile.ZipFile, name: str) -> str | None:
    """The file that holds a sheet of an xlsx workbook."""
    parts = archive.namelist()
    if _BOOK not in parts or _LINKS not in parts:
        return None
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(archive.read(_LINKS))}
    for sheet in ElementTree.fromstring(archive.read(_BOOK)).iterfind("{*}sheets/{*}sheet"):
        for attribute, link in sheet.attrib.items():
            if sheet.get("name") == name and attribute.endswith("}id"):
                part = "xl/" + targets.get(link, "").removeprefix("/").removeprefix("xl/")
                return part if part in parts else None
    return None


def _check_xlsx_sheet(content: bytes, name: str, place: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        part = _sheet_part(archive, name)
        if part:
            with archive.open(part) as stream:
                check_sheet_xml(stream, place)


def _calamine_sheets(content: bytes, path: Path) -> Loaders:
    from python_calamine import CalamineError, CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(name: str) -> list[list[Any]]:
        place = f"{path}, sheet '{name}'"
        if content.startswith(b"PK"):
            _check_xlsx_sheet(content, name, place)
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            if "limit exceeded" in str(error):
                raise InputError(f"{place}: larger than the limit of {MAX_SHEET_CELLS:,} cells.") from None
            raise
        last_row, last_column = sheet.end or (0, 0)
        check_size(last_row + 1, last_column + 1, place, MAX_SHEET_CELLS)
        found = sheet.to_python(skip_empty_area=False)
        filled = sum(len(row) - row.count("") for row in found)
        check_not_sparse(last_row + 1, last_column + 1, filled, place)
        return found

    return {name: partial(rows, name) for name in book.sheet_names}


def _xlrd_sheets(content: bytes) -> Loaders:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return None if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(sheet: Any) -> list[list[Any]]:
        return [list(map(value, row)) for row in sheet.get_rows()]

    return {sheet.name: partial(rows, sheet) for sheet in book.sheets()}


def _check_unpacked_size(content: bytes, path: Path, limit: int) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > limit:
        raise InputError(f"{path}: unpacks to more than the limit of {limit >> 20} MB.")
    if size > max(_SMALL_BYTES, _MAX_UNPACK_RATIO * len(content)):
        raise InputError(f"{path}: unpacks to {size >> 20} MB, over the limit of {_MAX_UNPACK_RATIO} times its size.")


def sheet_loaders(content: bytes, path: Path, limit: int) -> Loaders:
    """`limit` is on the bytes that the workbook unpacks to."""
    if content.startswith(b"PK"):
        _check_unpacked_size(content, path, limit)
    # Files from before Excel 5 have no container, and only xlrd reads them.
    return _xlrd_sheets(content) if content.startswith(b"\x09") else _calamine_sheets(content, path)
