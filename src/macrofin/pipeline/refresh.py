"""New copies of the files that their publishers update in place."""

from collections.abc import Iterator
from pathlib import Path

import yaml

from macrofin.errors import DownloadError
from macrofin.pipeline.cache import RECORD_SUFFIX, Cache, read_record
from macrofin.pipeline.config import read_settings
from macrofin.pipeline.records import note_replacement
from macrofin.pipeline.remote import DOWNLOADS


def refresh_downloads() -> Iterator[str]:
    """For the project in the working directory, with a line on each file. One that fails keeps its old copy."""
    config = yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8")) or {}
    downloads = read_settings(config).downloads
    cache = Cache(downloads.cache, downloads.hosts)
    records = [record for path in sorted(DOWNLOADS.rglob(f"*{RECORD_SUFFIX}")) if (record := read_record(path))]
    if not records:
        yield "Every download of this project is pinned, so there is nothing to refresh."
    failures = []
    for old in records:
        try:
            new = cache.refresh(old.remote)
        except DownloadError as error:
            failures.append(f"{error} The copy of {old.date} stays.")
            continue
        if new.sha256 != old.sha256:
            note_replacement(old.remote.path)
        state = "unchanged since" if new.sha256 == old.sha256 else "replaces the copy of"
        yield f"{old.remote.path}: {state} {old.date}"
    if failures:
        raise DownloadError("\n".join(failures))
