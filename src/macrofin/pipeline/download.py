"""Fetching a public file: checksummed, atomic, and with a bounded number of tries."""

import hashlib
import logging
import time
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import urlopen

from macrofin.errors import DownloadError
from macrofin.files import PathLike, atomic

log = logging.getLogger(__name__)

MAX_BYTES = 1 << 30
_WORTH_ANOTHER_TRY = (408, 429, 500, 502, 503, 504)


def _fetch(url: str, sha256: str, path: PathLike, timeout: float) -> None:
    digest = hashlib.sha256()
    with atomic(path) as temporary:
        with urlopen(url, timeout=timeout) as response, temporary.open("wb") as stream:
            while chunk := response.read(1 << 20):
                digest.update(chunk)
                stream.write(chunk)
                if stream.tell() > MAX_BYTES:
                    raise DownloadError(f"{url} is larger than the limit of {MAX_BYTES >> 20} MB.")
        if digest.hexdigest() != sha256:
            raise OSError(f"its SHA-256 is {digest.hexdigest()}, not the expected {sha256}")


def download(url: str, sha256: str, path: PathLike, tries: int = 3, timeout: float = 30, pause: float = 2) -> None:
    """Write `path` only if the content has the given hash. The pause doubles after each failure."""
    for attempt in range(1, tries + 1):
        try:
            return _fetch(url, sha256, path, timeout)
        except (OSError, HTTPException) as error:
            final = isinstance(error, HTTPError) and error.code not in _WORTH_ANOTHER_TRY
            if final or attempt == tries:
                raise DownloadError(f"Could not download {url} ({attempt} of {tries} tries): {error}.") from None
            log.info("Try %d failed (%s)", attempt, error)
            time.sleep(pause * 2 ** (attempt - 1))
