"""The files that a folder or a pattern stands for."""

import glob
from pathlib import Path

from macrofin.pipeline.cache import RECORD_SUFFIX


def is_pattern(path: Path) -> bool:
    """A file that really has brackets in its name is no pattern."""
    return not path.exists() and any(mark in str(path) for mark in "*?[")


def _is_data(path: Path) -> bool:
    """False for hidden files, a spreadsheet's lock files and our own records."""
    return path.is_file() and not path.name.startswith((".", "~")) and not path.name.endswith(RECORD_SUFFIX)


def members(path: Path) -> list[Path]:
    """In the order of their names. Anything but a folder or a pattern stands for itself."""
    if path.is_dir():
        return sorted(filter(_is_data, path.iterdir()))
    if is_pattern(path):
        matches = glob.glob(str(path), recursive=True)  # noqa: PTH207 (Path.glob takes no absolute pattern)
        return sorted(filter(_is_data, map(Path, matches)))
    return [path]
