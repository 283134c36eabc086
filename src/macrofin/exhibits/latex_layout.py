"""How a table fits the page. Wide and long tables are shrunk, then split."""

import math
import textwrap
from itertools import groupby
from typing import NamedTuple

from macrofin.exhibits.table import Row, Table


class _TypeSize(NamedTuple):
    """Lengths are in points, for a 10-point document."""

    command: str
    digit_width: float
    line_height: float


class Layout(NamedTuple):
    """The type size, and which columns and rows go in which float."""

    size: str
    gap: int  # between columns, in points
    widths: list[int]  # of the columns, in digits
    column_blocks: list[list[int]]
    row_blocks: list[list[Row]]


_SIZES = (_TypeSize(r"\small", 4.7, 11.0), _TypeSize(r"\footnotesize", 4.3, 9.5), _TypeSize(r"\scriptsize", 4.0, 8.0))
_PAGE_WIDTH = 450.0  # points
_PAGE_HEIGHT = 520.0
_HALF_WIDTH = "., [("
LONGEST_LABEL = 44  # characters in a line
LONGEST_TEXT = 36


def _column_width(table: Table, column: int) -> int:
    lengths = []
    for row in table.shown_rows:
        cell = row.cells[column]
        text = cell.opening + cell.plain
        narrow = sum(text.count(character) for character in _HALF_WIDTH)
        lengths.append(len(text) - narrow // 2)
    heading = table.columns[column]
    for_cells = min(max(lengths), LONGEST_TEXT)
    for_heading = min(len(heading), 9)
    longest_word = max(map(len, heading.split()), default=0)
    return max(for_cells, for_heading, longest_word)


def _column_blocks(groups: list[str], needs: list[float], room: float) -> list[list[int]]:
    """Columns under one group heading stay together, if they fit a page."""

    def fits(columns: list[int]) -> bool:
        return sum(needs[column] for column in columns) <= room

    units = []
    for _, run in groupby(range(len(needs)), lambda column: groups[column] or column):
        columns = list(run)
        if fits(columns):
            units.append(columns)
        else:
            units.extend([column] for column in columns)
    blocks: list[list[int]] = [[]]
    for unit in units:
        if blocks[-1] and not fits(blocks[-1] + unit):
            blocks.append([])
        blocks[-1] += unit
    return blocks


def _row_heights(rows: list[Row]) -> list[float]:
    """In lines, with the panel heading and the rule above each row."""
    heights = []
    panel = ""
    for row in rows:
        line_counts = [len(textwrap.wrap(cell.plain, LONGEST_TEXT)) for cell in row.cells]
        if not row.continues:
            line_counts.append(len(textwrap.wrap(row.label, LONGEST_LABEL)))
        height = float(max(1, *line_counts))
        if row.panel != panel:
            height += 1.5
        if row.rule_above:
            height += 0.5
        heights.append(height)
        panel = row.panel
    return heights


def _row_blocks(rows: list[Row], heights: list[float], room: float) -> list[list[Row]]:
    """As few blocks as fit, of about equal height."""
    pages = math.ceil(sum(heights) / room)
    share = sum(heights) / pages
    blocks: list[list[Row]] = [[]]
    used = 0.0
    for row, height in zip(rows, heights, strict=True):
        if used >= share and not row.continues:
            blocks.append([])
            used = 0.0
        blocks[-1].append(row)
        used += height
    return blocks


def fit_to_page(table: Table, note: str) -> Layout:
    """The largest type size that gives the fewest floats."""
    rows = table.shown_rows
    has_stars = any(cell.stars for row in rows for cell in row.cells)
    gap = 17 if has_stars else 9
    labels = [table.corner, *(row.label for row in rows)]
    label_width = min(LONGEST_LABEL, max(map(len, labels)))
    widths = [_column_width(table, column) for column in range(len(table.columns))]
    heights = _row_heights(rows)
    note_height = 8 * (len(note) / 85 + 1)
    body_height = _PAGE_HEIGHT - note_height - 45  # less the caption
    options = []
    for size in _SIZES:
        needs = [size.digit_width * width + gap for width in widths]
        column_blocks = _column_blocks(table.group_of_column, needs, _PAGE_WIDTH - size.digit_width * label_width)
        lines = body_height / size.line_height - 4  # less the headings
        options.append(Layout(size.command, gap, widths, column_blocks, _row_blocks(rows, heights, lines)))
    return min(options, key=lambda layout: len(layout.column_blocks) * len(layout.row_blocks))
