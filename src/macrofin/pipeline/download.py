"""Fetching one file: checksummed, resumed after a break, and with a bounded number of tries."""

import datetime as dt
import logging
import time
from collections.abc import Callable
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from macrofin import __version__
from macrofin.errors import DownloadError, HostError
from macrofin.files import PathLike
from macrofin.files import sha256 as file_sha256

log = logging.getLogger(__name__)

MAX_BYTES = 1 << 30
LONGEST_WAIT = 120  # seconds; a host that asks for more is left for a later run
_CHUNK = 1 << 16
_WORTH_ANOTHER_TRY = (408, 429, 500, 502, 503, 504)

Progress = Callable[[int], None]  # told how many bytes of the file are there so far


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _transfer(url: str, part: Path, timeout: float, progress: Progress | None) -> None:
    """Complete `part`, going on from its end if the host allows."""
    headers = {"User-Agent": f"macrofin/{__version__}"}
    if _size(part):
        headers["Range"] = f"bytes={_size(part)}-"
    try:
        response = urlopen(Request(url, headers=headers), timeout=timeout)
    except HTTPError as error:
        if error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE and _size(part):
            return  # nothing is left to fetch, and the checksum decides
        raise
    resumed = response.status == HTTPStatus.PARTIAL_CONTENT
    with response, part.open("ab" if resumed else "wb") as stream:
        promised = stream.tell() + int(response.headers.get("Content-Length") or 0)
        while chunk := response.read1(_CHUNK):
            stream.write(chunk)
            if max(stream.tell(), promised) > MAX_BYTES:
                raise DownloadError(f"{url} is larger than the limit of {MAX_BYTES >> 20} MB.")
            if progress:
                progress(stream.tell())
        if stream.tell() < promised:
            raise OSError(f"the transfer broke off after {stream.tell():,} of {promised:,} bytes")


def _fetch(url: str, sha256: str, part: Path, timeout: float, progress: Progress | None) -> None:
    if not sha256:  # the file may have changed since the first bytes came, and nothing would show it
        part.unlink(missing_ok=True)
    _transfer(url, part, timeout, progress)
    if not sha256:
        return
    found = file_sha256(part)
    if found != sha256:
        part.unlink()
        raise OSError(f"its SHA-256 is {found}, not the expected {sha256}")


def _asked_to_wait(error: Exception) -> float:
    """The seconds in the reply's Retry-After, which is either a number or a date."""
    text = error.headers.get("Retry-After", "").strip() if isinstance(error, HTTPError) else ""
    if text.isdigit():
        return float(text)
    try:
        return (parsedate_to_datetime(text) - dt.datetime.now(dt.UTC)).total_seconds()
    except (TypeError, ValueError):
        return 0.0


def _giving_up(url: str, error: Exception, attempt: int, tries: int) -> DownloadError:
    message = f"Could not download {url} ({attempt} of {tries} tries): {error}."
    if _asked_to_wait(error) > LONGEST_WAIT:
        return HostError(f"{message} The host asks to come back in {_asked_to_wait(error) / 60:.0f} minutes.")
    if isinstance(error, HTTPError):
        return HostError(message) if error.code in _WORTH_ANOTHER_TRY else DownloadError(message)
    return HostError(message) if isinstance(error, URLError | TimeoutError) else DownloadError(message)


def download(
    url: str,
    sha256: str,
    path: PathLike,
    tries: int = 3,
    timeout: float = 30,
    pause: float = 2,
    progress: Progress | None = None,
    keep_part: bool = False,
) -> None:
    """Write `path` only if the content has the given hash, or any content if `sha256` is empty.

    The pause doubles after each failure, and is longer where the host asks for that. With `keep_part`, the bytes of
    a broken transfer stay in `<path>.part` for a later call.
    """
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    part = target.with_name(f"{target.name}.part")
    try:
        for attempt in range(1, tries + 1):
            try:
                _fetch(url, sha256, part, timeout, progress)
                part.replace(target)
                return
            except (OSError, HTTPException) as error:
                refused = isinstance(error, HTTPError) and error.code not in _WORTH_ANOTHER_TRY
                if refused or attempt == tries or _asked_to_wait(error) > LONGEST_WAIT:
                    raise _giving_up(url, error, attempt, tries) from None
                log.info("Try %d failed (%s)", attempt, error)
                time.sleep(max(pause * 2 ** (attempt - 1), _asked_to_wait(error)))
    finally:
        if not keep_part:
            part.unlink(missing_ok=True)
