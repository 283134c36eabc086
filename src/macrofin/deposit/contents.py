"""Which files are a project's code, and which of a run's files are its results."""

import hashlib
from pathlib import Path

from macrofin.source_graph import PACKAGE

RECORD = "run.json"
LEFT_OUT = "left_out.txt"  # in an archive, the results that could repeat a private input's values
# Copies of inputs, and what one step hands to the next.
_WORKING_FOLDERS = {"work", "assembled", "simulated", "stata", "outdated", "logs"}
_CODE_PARTS = ("Snakefile", "workflow", "scripts")


def files_under(path: Path) -> list[Path]:
    """Without caches and hidden files. A file stands for itself."""
    if path.is_file():
        return [path]
    found = []
    for file in sorted(path.rglob("*")):
        is_hidden = any(part.startswith((".", "__pycache__")) for part in file.relative_to(path).parts)
        if file.is_file() and not is_hidden:
            found.append(file)
    return found


def package_files() -> dict[str, Path]:
    """By their path in a checkout. A wheel's copy of the project is no part of the code."""
    files = [file for file in files_under(PACKAGE) if file.relative_to(PACKAGE).parts[0] != "project"]
    return {f"src/macrofin/{file.relative_to(PACKAGE).as_posix()}": file for file in files}


def code_digest(root: Path) -> str:
    """Of the package, and of the rules and scripts in `root`."""
    files = package_files()
    for part in _CODE_PARTS:
        files |= {file.relative_to(root).as_posix(): file for file in files_under(root / part)}
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(name.encode() + files[name].read_bytes())
    return digest.hexdigest()


def result_files(results: Path) -> dict[str, Path]:
    """By their path in the folder of a data set's results."""
    found = {}
    for file in files_under(results):
        name = file.relative_to(results)
        if not _WORKING_FOLDERS & set(name.parts[:-1]) and name.as_posix() not in (RECORD, LEFT_OUT):
            found[name.as_posix()] = file
    return found
