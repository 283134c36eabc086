"""The four steps put together, for importers."""

from macrofin.readers.source import Source
from macrofin.readers.tabular.check_table import Block, Table
from macrofin.readers.tabular.find_layout import Layout, find_layouts
from macrofin.readers.tabular.find_region import find_region, region_at
from macrofin.readers.tabular.headings import Wanted
from macrofin.readers.tabular.open_file import Sheet, read_sheets
from macrofin.readers.tabular.type_columns import block_dates


def read_table(source: Source, wanted: Wanted, sheet: str | None = None, all_text: bool = False) -> Table:
    """The first table in the file that has all the `wanted` columns."""
    # 1. Open the file.
    sheets = read_sheets(source.path, source.sheet or sheet, source.encoding)
    # 2. Find the table.
    region = find_region(source, sheets, wanted, all_text)
    # Only the importer knows what each column holds. It goes on with
    # 3. `numbers`, `dates`, `times` or `codes` to type the columns, and
    # 4. `unique_rows` to check them.
    return Table.of(region)


def table_at(source: Source, sheet: Sheet, header: int, all_text: bool = False) -> Table:
    """As `read_table`, for a sheet that is open and whose `header` row is known."""
    return Table.of(region_at(source, sheet, header, all_text))


def dated_block(layout: Layout) -> Block:
    """A block that has been found, with its dates typed."""
    table = Table.of(layout.region)
    return Block(table, block_dates(layout), table.names[layout.date_column], layout.value_columns)


def find_blocks(source: Source, sheet: Sheet) -> list[Block]:
    """The blocks of an open sheet, with their dates typed. Empty if the sheet holds no dated table."""
    return [dated_block(layout) for layout in find_layouts(source, sheet)]
