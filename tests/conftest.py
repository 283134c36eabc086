import os

# Tests run two at a time; more threads only get in each other's way.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MPLBACKEND", "agg")

import pytest
from hypothesis import settings

from loopback import Host
from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.source import Source
from support import BUNDLED

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_downloads_into_the_users_cache(tmp_path_factory):
    os.environ["MACROFIN_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["no_proxy"] = "127.0.0.1"


@pytest.fixture
def host():
    with Host() as running:
        yield running


@pytest.fixture(scope="session")
def sp500():
    """Daily log returns in percent."""
    return 100 * log_returns(read_closes(Source(BUNDLED / "sp500_daily.csv")))


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="data.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write_file
