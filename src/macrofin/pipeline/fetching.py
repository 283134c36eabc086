"""All the downloads of a run, side by side under one progress bar, before any job starts."""

import json
import sys
import threading
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

from tqdm import tqdm

from macrofin.errors import DownloadError, HostError
from macrofin.files import write_text
from macrofin.pipeline.cache import Cache
from macrofin.pipeline.remote import Remote

FAILED = Path(".snakemake/macrofin/failed_downloads.json")  # so that a download job does not wait through it all again
_FAILURES_IN_A_ROW = 3  # after which a host is left alone


def size_in_words(remotes: list[Remote]) -> str:
    """Such as "181 files, 187.3 MB"."""
    text = f"{len(remotes):,} file{'' if len(remotes) == 1 else 's'}"
    unknown = sum(not remote.size for remote in remotes)
    if unknown == len(remotes):
        return f"{text} of unknown size"
    text += f", {sum(remote.size for remote in remotes) / 1e6:,.1f} MB"
    return f"{text} ({unknown} of unknown size)" if unknown else text


class _Batch:
    """What the threads share."""

    def __init__(self, cache: Cache, bar: tqdm) -> None:
        self.cache = cache
        self.bar = bar
        self.guard = threading.Lock()
        self.host_failures: Counter[str] = Counter()
        self.interrupted = False

    def fetch(self, remote: Remote) -> str:
        """Why it failed, or nothing."""
        host = urlsplit(self.cache.address(remote)).netloc
        if self.host_failures[host] >= _FAILURES_IN_A_ROW:
            return f"Did not try {self.cache.address(remote)}, since {host} failed for the files before it."
        counted = 0

        def progress(received: int) -> None:
            nonlocal counted
            if self.interrupted:
                raise KeyboardInterrupt
            with self.guard:
                self.bar.update(received - counted)
            counted = received

        try:
            self.cache.fetch(remote, progress)
        except HostError as error:
            with self.guard:
                self.host_failures[host] += 1
            return str(error)
        except DownloadError as error:
            return str(error)
        self.host_failures[host] = 0
        return ""


def fetch_all(remotes: Iterable[Remote], cache: Cache, parallel: int) -> dict[Remote, str]:
    """Bring the files into the cache, and return why each of the others failed."""
    wanted = []
    for remote in dict.fromkeys(remotes):
        cache.adopt(remote)
        if not cache.has(remote):
            wanted.append(remote)
    if not wanted:
        return {}
    print(f"Downloading {size_in_words(wanted)}, into {cache.folder}", file=sys.stderr, flush=True)
    total = sum(remote.size for remote in wanted) or None
    with tqdm(total=total, unit="B", unit_scale=True, disable=None) as bar, ThreadPoolExecutor(parallel) as pool:
        batch = _Batch(cache, bar)
        try:
            reasons = list(pool.map(batch.fetch, wanted))
        finally:
            batch.interrupted = True  # after Ctrl-C the running transfers stop too
    failures = {remote: reason for remote, reason in zip(wanted, reasons, strict=True) if reason}
    print(f"Downloaded {len(wanted) - len(failures):,} of {len(wanted):,}.", file=sys.stderr, flush=True)
    return failures


def note_failures(failures: dict[Remote, str]) -> None:
    write_text(FAILED, json.dumps({remote.path.as_posix(): reason for remote, reason in failures.items()}))


def place_all(remotes: list[Remote], cache: Cache) -> None:
    """Give the project its copies. If one of them could not be fetched, raise and copy none."""
    noted = json.loads(FAILED.read_text(encoding="utf-8")) if FAILED.exists() else {}
    failed = [remote for remote in remotes if remote.path.as_posix() in noted and not cache.has(remote)]
    if failed:
        more = f" So it went for {len(failed) - 1} more files of the set." if len(failed) > 1 else ""
        raise DownloadError(f"{noted[failed[0].path.as_posix()]} {failed[0].how_to_supply}{more}")
    for remote in remotes:
        cache.place(remote)
