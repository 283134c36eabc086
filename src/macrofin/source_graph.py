"""Which of the package's modules a file depends on, and a digest of them all.

Both Snakemake and numba look only at the file they run. The digest lets them notice an edit to anything it imports.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from macrofin.old_names import new_homes

PACKAGE = Path(__file__).resolve().parent


@cache
def _module_file(name: str) -> Path | None:
    top, *parts = name.split(".")
    if top != PACKAGE.name:
        return None
    base = PACKAGE.joinpath(*parts)
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """At any depth. Every run starts with this, and `ast.walk` would visit each expression too."""
    for block in ("body", "orelse", "handlers", "finalbody", "cases"):
        for statement in getattr(node, block, ()):
            yield statement
            yield from _statements(statement)


@cache
def direct_imports(path: Path) -> frozenset[Path]:
    """The package's files that `path` imports, inside functions too."""
    names: list[str] = []
    for node in _statements(ast.parse(path.read_bytes(), str(path))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    names += [home for name in names for home in new_homes(name)]
    return frozenset(file for name in names if (file := _module_file(name)))


@cache
def _changes_no_result(importer: Path, imported: Path) -> bool:
    if importer == PACKAGE / "__init__.py":  # it names the exports and the old paths, and computes nothing
        return True
    # A result's plot() borrows the figure style, which cannot change an estimate.
    return importer.is_relative_to(PACKAGE / "models") and imported.is_relative_to(PACKAGE / "exhibits")


def dependencies(path: Path) -> set[Path]:
    """`path` and every file of the package that can affect what it computes."""
    found = {path}
    queue = [path]
    while queue:
        importer = queue.pop()
        for imported in direct_imports(importer) - found:
            if not _changes_no_result(importer, imported):
                found.add(imported)
                queue.append(imported)
    return found


@cache
def _file_digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes()).digest()


@cache
def source_digest(path: Path) -> str:
    """A hash of the contents of `dependencies(path)`; it does not depend on where the files are."""
    digests = sorted(_file_digest(file) for file in dependencies(path.resolve()))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]
