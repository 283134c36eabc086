"""Downloads into the shared cache, from a host on loopback."""

import hashlib
import time
from types import SimpleNamespace

import pytest

from macrofin.errors import DownloadError
from macrofin.pipeline import download
from macrofin.pipeline.cache import Cache, read_record, record_beside
from macrofin.pipeline.fetching import fetch_all
from macrofin.pipeline.remote import Remote

CONTENT = b"observation_date,X\n" + b"2020-01-01,1\n" * 50


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    slept = []
    monkeypatch.setattr(download, "time", SimpleNamespace(sleep=slept.append))
    return slept


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Cache(str(tmp_path / "cache"))


def served(host, name="a.csv", content=CONTENT):
    host.files[f"/{name}"] = content
    return Remote("s", name, f"{host.url}/{name}", hashlib.sha256(content).hexdigest(), len(content))


def in_another_project(tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    monkeypatch.chdir(tmp_path / "other")


def test_a_later_run_goes_on_where_the_transfer_broke(host, cache):
    remote = served(host)
    host.troubles["/a.csv"] = [{"cut_after": 100}] * 4
    assert "broke off" in fetch_all([remote], cache, 2)[remote]
    assert not remote.path.exists()
    cache.place(remote)
    assert [start for _, start in host.requests] == [0, 100, 200, 300, 400]
    assert remote.path.read_bytes() == CONTENT


def test_pauses_double_and_follow_retry_after(host, cache, pauses):
    host.troubles["/a.csv"] = [{"status": 503}, {"status": 429, "retry_after": "17"}, {"status": 503}]
    cache.fetch(served(host))
    assert pauses == [2, 17, 8]


def test_retry_after_may_be_a_date(host, cache, pauses):
    soon = time.strftime("%a, %d %b %Y %H:%M:%S GMT", time.gmtime(time.time() + 100))
    host.troubles["/a.csv"] = [{"status": 429, "retry_after": soon}]
    cache.fetch(served(host))
    assert 60 < pauses[0] <= 100


def test_a_long_wait_is_left_for_a_later_run(host, cache, pauses):
    host.troubles["/a.csv"] = [{"status": 429, "retry_after": "3600"}]
    with pytest.raises(DownloadError, match="come back in 60 minutes"):
        cache.fetch(served(host))
    assert not pauses


def test_a_host_that_is_down_is_left_alone(host, cache):
    remotes = [served(host, f"{number}.csv", CONTENT * (number + 1)) for number in range(20)]
    host.troubles = {path: [{"status": 503}] * 4 for path in host.files}
    assert len(fetch_all(remotes, cache, 1)) == 20
    assert len({path for path, _ in host.requests}) == 3


def test_the_size_comes_first_and_one_missing_file_spoils_no_other(host, cache, capsys):
    remotes = [served(host, f"{number}.csv", bytes([number]) * 100_000) for number in range(12)]
    del host.files["/3.csv"]
    assert list(fetch_all(remotes, cache, 4)) == [remotes[3]]
    assert capsys.readouterr().err.startswith("Downloading 12 files, 1.2 MB")


def test_projects_share_the_cache_and_a_damaged_file_is_fetched_again(host, cache, tmp_path, monkeypatch):
    remote = served(host)
    cache.place(remote)
    in_another_project(tmp_path, monkeypatch)
    cache.place(remote)
    assert len(host.requests) == 1
    (cache.folder / remote.sha256).write_bytes(b"damaged")
    cache.place(remote)
    assert remote.path.read_bytes() == CONTENT


def test_a_changing_file_stays_until_its_project_asks_for_a_new_one(host, cache, tmp_path, monkeypatch):
    remote = Remote("s", "a.csv", served(host).url, layout="date X")
    cache.place(remote)
    assert read_record(record_beside(remote.path)).sha256 == hashlib.sha256(CONTENT).hexdigest()
    newer = CONTENT + b"2020-01-02,2\n"
    host.files["/a.csv"] = newer
    in_another_project(tmp_path, monkeypatch)
    cache.place(remote)
    assert remote.path.read_bytes() == CONTENT
    cache.refresh(remote)
    assert remote.path.read_bytes() == newer
    monkeypatch.chdir(tmp_path)
    remote.path.unlink()
    cache.place(remote)
    assert remote.path.read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("content", "message"), [(b"<html>date X</html>", "web page"), (b"date,Y\n", "lacks 'X'"), (b"", "empty")]
)
def test_a_changed_layout_is_refused_and_the_old_copy_stays(host, cache, content, message):
    remote = Remote("s", "a.csv", served(host).url, layout="date X")
    cache.place(remote)
    host.files["/a.csv"] = content
    with pytest.raises(DownloadError, match=message):
        cache.refresh(remote)
    assert remote.path.read_bytes() == CONTENT
