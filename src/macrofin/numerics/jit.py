"""numba compilation with a disk cache that cannot go stale or break a run.

numba's own cache misses edits to a callee in another file, raises on a truncated index, and shares that index
between processes without a lock. Here each compiled signature is one checksummed file, written atomically and
named after the source of everything its module imports.
"""

import functools
import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

import macrofin
from macrofin.files import atomic, last_change
from macrofin.source_graph import dependencies, source_digest

Function = TypeVar("Function", bound=Callable[..., Any])
_CHECKSUM_BYTES = 32


class _KernelFiles:
    """Stands in for numba's index and data files."""

    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self.folder = folder
        self.source = Path(function.__code__.co_filename)
        self.digest = source_digest(self.source)
        self.stem = f"{self.source.stem}.{function.__name__}"

    def _path(self, key: tuple[Any, ...]) -> Path:
        signature, machine, *_ = key
        variant = f"{signature}{machine}{numba.__version__}{sys.implementation.cache_tag}"
        digest = hashlib.sha256(variant.encode()).hexdigest()[:16]
        return self.folder / f"{self.stem}.{self.digest}.{digest}.kernel"

    def load(self, key: tuple[Any, ...]) -> Any:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        checksum = content[:_CHECKSUM_BYTES]
        payload = content[_CHECKSUM_BYTES:]
        if hashlib.sha256(payload).digest() != checksum:
            return None
        return pickle.loads(payload)

    def save(self, key: tuple[Any, ...], data: Any) -> None:
        payload = dumps(data)
        with suppress(OSError):  # a full or read-only disk costs only a recompile
            with atomic(self._path(key)) as temporary:
                temporary.write_bytes(hashlib.sha256(payload).digest() + payload)
            self.flush(keep=self.digest)

    def flush(self, keep: str | None = None) -> None:
        for path in self.folder.glob(f"{self.stem}.*.kernel"):
            *_, source, _variant, _suffix = path.name.split(".")
            if source != keep:
                path.unlink(missing_ok=True)


@functools.cache
def _edited_since_import(source: Path) -> bool:
    """If so, the loaded code may not be what the digest describes."""
    return any(last_change(path.stat()) > macrofin._IMPORTED_AT for path in dependencies(source.resolve()))


def kernel(function: Function) -> Function:
    """Compile `function` on first use and keep it on disk. Division by zero gives inf or NaN, as in numpy."""
    dispatcher: Any = numba.njit(function, error_model="numpy", nogil=True)
    has_a_file = Path(function.__code__.co_filename).is_file()
    if has_a_file and hasattr(dispatcher, "_cache"):  # absent under NUMBA_DISABLE_JIT
        with suppress(RuntimeError):  # no writable cache folder
            cache = FunctionCache(function)
            cache._cache_file = _KernelFiles(Path(cache.cache_path), function)
            if not _edited_since_import(Path(function.__code__.co_filename)):
                dispatcher._cache = cache
    return cast(Function, dispatcher)
