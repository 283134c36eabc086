"""Writing an exhibit in all its formats, and reading back what was written."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.latex import to_latex
from macrofin.exhibits.spreadsheets import to_csv
from macrofin.exhibits.table import Table
from macrofin.files import PathLike, write_text


def publish(exhibit: Any, caption: Caption, folder: Path) -> None:
    """Write a `Table` or a `Chart` under a study's results `folder`."""
    record: dict[str, Any] = {"caption": asdict(caption), "notes": exhibit.notes}
    if isinstance(exhibit, Table):
        write_text(folder / "tables" / f"{caption.name}.tex", to_latex(exhibit, caption))
        write_text(folder / "tables" / f"{caption.name}.csv", to_csv(exhibit, caption))
        record["table"] = asdict(exhibit)
    else:
        from macrofin.exhibits.figure_files import write_chart

        write_chart(exhibit, caption, folder / "figures")
    write_text(folder / "work" / "exhibits" / f"{caption.name}.json", json.dumps(record, ensure_ascii=False))


def read_record(path: PathLike) -> tuple[Table | None, Caption, list[str]]:
    """The table (None for a figure), the caption and the notes that `publish` stored."""
    record = json.loads(Path(path).read_text(encoding="utf-8"))
    table = Table.from_dict(record["table"]) if "table" in record else None
    return table, Caption(**record["caption"]), record["notes"]
