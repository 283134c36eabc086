"""The first release beside the present code, each as a fresh copy without compiled kernels."""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.timing import ROOT

RELEASE = "d554263"


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"This benchmark needs a clone with the commit {RELEASE}: {done.stderr.decode().strip()}")
    return done.stdout


@contextmanager
def copies() -> Iterator[tuple[Path, Path]]:
    """The folders of the present code and of the release."""
    with tempfile.TemporaryDirectory() as folder:
        present = Path(folder, "present")
        release = Path(folder, "release")
        with tarfile.open(fileobj=io.BytesIO(_git("archive", RELEASE))) as archive:
            archive.extractall(release, filter="data")
        for name in _git("ls-files", "--cached", "--others", "--exclude-standard").decode().splitlines():
            if (ROOT / name).is_file():
                (present / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / name, present / name)
        yield present, release


def run_python(folder: Path, arguments: Sequence[str], variables: Mapping[str, str] | None = None) -> tuple[float, str]:
    """On that folder's macrofin. Returns the processor seconds, with all child processes, and what it printed."""
    path = os.pathsep.join([str(folder / "src"), str(folder)])  # the second has its `benchmarks`
    environment = {**os.environ, **(variables or {}), "PYTHONPATH": path}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        command = [sys.executable, *arguments]
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        errors.seek(0)
        printed = output.read()
        if status:
            sys.exit(f"{' '.join(arguments)} failed in {folder}:\n{printed[-2000:]}{errors.read()[-2000:]}")
    return usage.ru_utime + usage.ru_stime, printed


def side_by_side(
    folders: Sequence[Path], commands: Sequence[Sequence[str]], variables: Mapping[str, str] | None = None
) -> list[tuple[float, str]]:
    """`run_python` in each folder. The commands start together, and so meet the same machine."""
    with ThreadPoolExecutor() as pool:
        return list(pool.map(partial(run_python, variables=variables), folders, commands))
