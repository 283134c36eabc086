import csv
import hashlib
import re
from pathlib import Path

import pytest

from macrofin.files import sha256
from macrofin.pipeline.cache import Cache
from macrofin.pipeline.inputs import Locator
from macrofin.pipeline.remote import Remote
from macrofin.studies.catalog import Input, Public
from support import BUNDLED, LISTED, public_file
from tools.fetch_test_data import fill

DECLARED = Input("a series", None, Public("folder/x.csv", "someone"), None)


@pytest.fixture
def locate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("data/raw/s").mkdir(parents=True)
    Path("mirror/s/folder").mkdir(parents=True)
    with Path("data/sources.csv").open("w") as stream:
        rows = [
            ["study", "file", "sha256", "url"],
            ["s", "folder/x.csv", hashlib.sha256(b"x").hexdigest(), "somewhere"],
        ]
        csv.writer(stream).writerows(rows)
    return lambda override=None: Locator(tmp_path, "public", "mirror", Path("results")).locate(
        "s", "x", DECLARED, override
    )


def test_raw_comes_before_the_mirror_and_the_mirror_before_a_download(locate):
    for path in map(Path, ("data/downloads/s/folder/x.csv", "mirror/s/folder/x.csv", "data/raw/s/x.csv")):
        if "downloads" not in path.parts:
            path.write_text("x")
        assert (locate().paths, locate().origin, locate().problems) == ((path,), "paper's source", ())


def test_other_content_is_never_taken_for_the_pinned_file(locate):
    Path("mirror/s/folder/x.csv").write_text("y")
    assert "SHA-256" in locate().problems[0]
    Path("data/raw/s/x.csv").write_text("y")
    assert locate().origin == "public substitute"
    assert "not the version" in locate().warnings[0]


def test_the_users_file_is_own_data_unless_declared_the_papers(locate):
    assert locate("mine.csv").origin == "own data"
    assert "mine.csv is missing" in locate("mine.csv").problems[0]
    assert locate({"path": "mine.csv", "paper_source": True}).origin == "paper's source"


def test_listed_hashes_and_sizes_are_those_of_the_real_files():
    for remote in LISTED.values():
        assert re.match(r"https://raw\.githubusercontent\.com/[^/]+/[^/]+/[0-9a-f]{40}/", remote.url)
    for name, remote in LISTED.items():
        is_in_a_large_set = name.startswith(("firm_panel/prices/", "news/spy_minutes/"))  # each run checks its own
        if remote.sha256 and not is_in_a_large_set:
            path = public_file(name)
            assert (sha256(path), path.stat().st_size) == (remote.sha256, remote.size)


def test_one_command_fills_a_mirror_and_goes_on_after_a_failure(host, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pinned = Remote("s", "folder/a.csv", f"{host.url}/a", hashlib.sha256(b"a").hexdigest())
    unpinned = Remote("s", "b.csv", f"{host.url}/b")
    host.files["/a"] = b"a"
    cache = Cache("cache")
    (reason,) = fill(Path("mirror"), [pinned, unpinned], cache)
    assert "404" in reason
    host.files = {"/b": b"b"}
    assert fill(Path("mirror"), [pinned, unpinned], cache) == []
    assert Path("mirror/s/folder/a.csv").read_text() + Path("mirror/s/b.csv").read_text() == "ab"


def test_bundled_data_stay_small():
    assert sum(path.stat().st_size for path in BUNDLED.rglob("*")) < 3_000_000
