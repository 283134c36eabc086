"""Tables as CSV and as one Excel workbook. Both keep every digit."""

import csv
import datetime as dt
import io
import re
from collections.abc import Iterable
from typing import Any

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.table import Cell, Table
from macrofin.files import PathLike, atomic

_LONGEST_SHEET_NAME = 31  # Excel's limit


def inert(value: Any) -> Any:
    """Keep a spreadsheet from running text in a CSV as a formula."""
    return f"'{value}" if isinstance(value, str) and re.match(r"[=+@\t\r]|-.", value) else value


def _stored(cell: Cell) -> float | str | None:
    if isinstance(cell.value, float):
        return int(cell.value) if cell.value.is_integer() else cell.value
    return str(cell)


def to_csv(table: Table, caption: Caption) -> str:
    names = []
    for group, name in zip(table.group_of_column, table.columns, strict=True):
        names.append(f"{group}: {name}" if group else name)
    lines: list[list[Any]] = [["panel", "row", "statistic", *names, "data"]]
    for row in table.rows:
        values = map(_stored, row.cells)
        lines.append([row.panel, row.label, row.statistic, *values, caption.origin])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(inert, line) for line in lines])
    return text.getvalue()


def _number_format(cell: Cell) -> str:
    digits = f"0.{'0' * cell.digits}" if cell.digits else "#,##0"
    before = cell.opening
    after = cell.closing + "*" * cell.stars
    return f'"{before}"{digits}"{after}";"{before}"-{digits}"{after}"'.replace('""', "")


def _fill_sheet(sheet: Any, table: Table, caption: Caption) -> None:
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    def put(line: int, column: int, value: Any, bold: bool = False) -> Any:
        target = sheet.cell(line, column)
        if isinstance(value, str):
            target.value = ILLEGAL_CHARACTERS_RE.sub(" ", value) or None
            target.data_type = "s"  # never a formula
        else:
            target.value = value
        target.font = Font(bold=bold)
        if column > 1:
            target.alignment = Alignment(horizontal="right", wrap_text=bold)
        return target

    put(1, 1, caption.heading, bold=True)
    line = 2
    headings = []
    if table.groups:
        headings.append(["", *table.group_of_column])
    headings.append([table.corner, *table.columns])
    for heading in headings:
        line += 1
        for column, text in enumerate(heading, 1):
            put(line, column, text, bold=True)
    sheet.freeze_panes = f"B{line + 1}"
    panel = ""
    for row in table.shown_rows:
        if row.panel and row.panel != panel:
            line += 1
            put(line, 1, row.panel, bold=True)
        panel = row.panel
        line += 1
        put(line, 1, "" if row.continues else row.label)
        for column, cell in enumerate(row.cells, 2):
            value = str(cell) if isinstance(cell.value, str) else cell.value
            target = put(line, column, value)
            target.number_format = _number_format(cell) if isinstance(cell.value, float) else "General"
    for offset, note in enumerate([*table.notes, caption.data_note], 2):
        put(line + offset, 1, note)
    sheet.column_dimensions["A"].width = min(60, 2 + max(len(row.label) for row in table.rows))
    for column in range(len(table.columns)):
        longest = max(len(str(row.cells[column])) for row in table.shown_rows)
        sheet.column_dimensions[get_column_letter(column + 2)].width = min(60, max(14, longest + 2))


def _sheet_name(name: str, taken: Iterable[str]) -> str:
    """A name that Excel accepts and, in any letter case, no other sheet has. A long one keeps its start."""
    used = {"history", *(title.casefold() for title in taken)}  # Excel keeps that name for itself
    allowed = re.sub(r"[\\/*?:\[\]']", "_", name)
    title = allowed[:_LONGEST_SHEET_NAME]
    number = 1
    while title.casefold() in used:
        number += 1
        ending = f"~{number}"
        title = allowed[: _LONGEST_SHEET_NAME - len(ending)] + ending
    return title


def write_workbook(tables: Iterable[tuple[Table, Caption]], path: PathLike) -> None:
    from openpyxl import Workbook

    book = Workbook()
    contents = book.active
    contents.title = "contents"
    contents.append(["sheet", "table", "data"])
    contents.column_dimensions["A"].width = 32
    contents.column_dimensions["B"].width = 90
    for table, caption in tables:
        sheet = book.create_sheet(_sheet_name(caption.name, book.sheetnames))
        _fill_sheet(sheet, table, caption)
        contents.append([sheet.title, inert(caption.heading), caption.origin])
    book.properties.creator = "macrofin"
    book.properties.created = dt.datetime(2000, 1, 1)
    with atomic(path) as temporary:
        book.save(temporary)
