"""A bare xlsx writer for the simulated vendor files. openpyxl takes ten times as long over their million cells."""

import datetime as dt
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from macrofin.files import PathLike, atomic

Rows = Iterable[Sequence[Any]]

_FORMATS = "http://schemas.openxmlformats.org"
_MAIN, _LINKS = f"{_FORMATS}/spreadsheetml/2006/main", f"{_FORMATS}/officeDocument/2006/relationships"
_EPOCH = dt.date(1899, 12, 30).toordinal()
_STYLES = (  # style 1 is a date
    f'<styleSheet xmlns="{_MAIN}"><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>'
    '<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
    '<xf numFmtId="14" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def _cell(value: Any) -> str:
    if value is None or value != value:
        return "<c/>"
    if isinstance(value, float | Real):
        return f"<c><v>{value:.16g}</v></c>"
    if isinstance(value, dt.date):
        return f'<c s="1"><v>{value.toordinal() - _EPOCH}</v></c>'
    return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'


def _sheet(rows: Rows) -> str:
    body = "".join(f'<row r="{number}">{"".join(map(_cell, row))}</row>' for number, row in enumerate(rows, 1))
    return f'<worksheet xmlns="{_MAIN}"><sheetData>{body}</sheetData></worksheet>'


def _relationships(kinds: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="r{number}" Type="{_LINKS}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_FORMATS}/package/2006/relationships">{links}</Relationships>'


def write_workbook(path: PathLike, sheets: Mapping[str, Rows]) -> None:
    """Cells are text, numbers, days or None. A last sheet says that all is simulated. Equal content gives equal bytes."""
    sheets = {**sheets, "SIMULATED": [["Every value in this workbook is simulated."]]}
    files = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = dict.fromkeys(files, "worksheet") | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{file}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for file, kind in (kinds | {"workbook.xml": "sheet.main"}).items()
    )
    names = "".join(f'<sheet name={quoteattr(name)} sheetId="{k}" r:id="r{k}"/>' for k, name in enumerate(sheets, 1))
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_FORMATS}/package/2006/content-types"><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relationships(kinds),
        "xl/styles.xml": _STYLES,
    } | {f"xl/{file}": _sheet(rows) for file, rows in zip(files, sheets.values(), strict=True)}
    with atomic(path) as temporary, zipfile.ZipFile(temporary, "w") as book:
        for name, text in parts.items():
            book.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 1)
