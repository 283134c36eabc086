"""Download every public file that a test reads: python tools/fetch_test_data.py [folder]

They are the pinned rows of data/sources.csv, the sets in data/manifests/ and the rows of tests/files.csv. The folder,
by default data/test/, is laid out as a mirror, so `make public MIRROR=data/test` can use it too.
"""

import shutil
import sys
from pathlib import Path

from macrofin.files import atomic
from macrofin.pipeline.cache import Cache
from macrofin.pipeline.fetching import fetch_all
from macrofin.pipeline.inputs import as_remote, read_sources
from macrofin.pipeline.remote import Remote, read_manifest

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "data" / "test"
_PARALLEL = 6


def pinned_inputs() -> list[Remote]:
    """What the public data set downloads by default, and the other months of its sets."""
    rows = read_sources(ROOT / "data" / "sources.csv").values()
    remotes = [as_remote(row) for row in rows if row["url"] and row["sha256"]]
    manifests = ROOT / "data" / "manifests"
    for path in sorted(manifests.rglob("*.csv")):
        study, *folders = path.relative_to(manifests).with_suffix("").parts
        remotes += read_manifest(path, study, "/".join(folders))
    return remotes


def listed_files() -> list[Remote]:
    only_for_tests = read_sources(ROOT / "tests" / "files.csv").values()
    return [*pinned_inputs(), *map(as_remote, only_for_tests)]


def fill(folder: Path, remotes: list[Remote], cache: Cache) -> list[str]:
    """Add the files that `folder` lacks, and return why any of them failed."""
    wanted = [remote for remote in remotes if not (folder / remote.study / remote.file).exists()]
    failures = fetch_all(wanted, cache, _PARALLEL)
    for remote in wanted:
        if remote not in failures:
            with atomic(folder / remote.study / remote.file) as temporary:
                shutil.copyfile(cache.stored(remote), temporary)
    return list(failures.values())


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else FOLDER
    if reasons := fill(folder, listed_files(), Cache()):
        sys.exit("\n".join([*reasons[:10], f"{len(reasons)} files are missing. Run this again to go on."]))
    print(f"The tests' files are in {folder}.")


if __name__ == "__main__":
    main()
