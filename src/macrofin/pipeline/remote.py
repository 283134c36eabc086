"""A file that has an address, and manifests of such files."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from macrofin.errors import InputError

DOWNLOADS = Path("data/downloads")
FRED = "https://fred.stlouisfed.org/graph/fredgraph.csv"
Months = tuple[str, str]  # the first and the last, as yyyy-mm


@dataclass(frozen=True)
class Remote:
    """
    Attributes
    ----------
    study, file : where its copies lie, under data/raw/, a mirror and data/downloads/
    sha256 : empty for a file that its publisher updates in place
    size : in bytes; 0 if unknown
    layout : text that the start of an updated file must hold
    """

    study: str
    file: str
    url: str
    sha256: str = ""
    size: int = 0
    layout: str = ""

    @property
    def path(self) -> Path:
        """The project's copy."""
        return DOWNLOADS / self.study / self.file

    @property
    def how_to_supply(self) -> str:
        return f"Save it as data/raw/{self.study}/{self.file}, or set `mirror` to a folder of copies."


def fred_series(study: str, code: str) -> Remote:
    """FRED's own CSV, which needs no key."""
    code = code.upper()
    return Remote(study, f"fred/{code}.csv", f"{FRED}?id={code}", layout=f"date {code}")


def _problem(row: dict[str, str]) -> str:
    if urlsplit(row["url"]).scheme not in ("http", "https"):
        return f"'{row['url']}' is not an address that starts with https:// or http://"
    if not re.fullmatch(r"[^/\\{}:]+", row["file"]) or row["file"].startswith("."):
        return f"'{row['file']}' is not a plain file name. Give one in the column `file`"
    if not re.fullmatch("([0-9a-f]{64})?", row["sha256"]):
        return "the sha256 must have 64 hexadecimal digits, or be empty"
    if not re.fullmatch(r"\d*", row["bytes"]):
        return f"the size '{row['bytes']}' is not a whole number of bytes"
    if not re.fullmatch(r"(\d{4}-(0[1-9]|1[0-2]))?", row["month"]):
        return f"the month '{row['month']}' is not written yyyy-mm"
    return ""


def _rows(path: Path) -> list[tuple[int, dict[str, str]]]:
    """Each row with its line number, and with every column present."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path}: the manifest cannot be read ({error}).") from None
    separator = ";" if lines and ";" in lines[0] else ","
    reader = csv.DictReader(lines, delimiter=separator, restval="")
    reader.fieldnames = [name.strip().lower() for name in reader.fieldnames or []]
    if "url" not in reader.fieldnames:
        raise InputError(f"{path}, row 1: a manifest needs the column url. It may add file, sha256, bytes and month.")
    rows = []
    for given in reader:
        row = {name: given.get(name, "").strip() for name in ("url", "file", "sha256", "bytes", "month")}
        if not any(row.values()):
            continue
        row["sha256"] = row["sha256"].lower()
        row["file"] = row["file"] or PurePosixPath(unquote(urlsplit(row["url"]).path)).name
        rows.append((reader.line_num, row))
    return rows


def read_manifest(path: Path, study: str, folder: str, months: Months | None = None) -> list[Remote]:
    """The files of a manifest, to be kept in `folder`. One with a month outside `months` is left out."""
    first, last = months or ("0000-01", "9999-12")
    remotes = []
    first_rows: dict[str, int] = {}
    for line, row in _rows(path):
        if problem := _problem(row):
            raise InputError(f"{path}, row {line}: {problem}.")
        if row["file"] in first_rows:
            raise InputError(f"{path}, row {line}: '{row['file']}' is also in row {first_rows[row['file']]}.")
        first_rows[row["file"]] = line
        if row["month"] and not first <= row["month"] <= last:
            continue
        remotes.append(Remote(study, f"{folder}/{row['file']}", row["url"], row["sha256"], int(row["bytes"] or 0)))
    return remotes
