import csv
import hashlib
from pathlib import Path

import pytest

from macrofin.files import sha256
from macrofin.pipeline.inputs import Locator, read_sources
from macrofin.studies.catalog import Input, Public
from support import BUNDLED, ROOT, public_file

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


def test_listed_hashes_are_those_of_the_real_files():
    for (study, file), row in read_sources(ROOT / "data" / "sources.csv").items():
        assert row["url"] or row["how_to_get"]
        assert sha256(public_file(f"{study}/{file}")) == row["sha256"]


def test_bundled_data_stay_small():
    assert sum(path.stat().st_size for path in BUNDLED.rglob("*")) < 3_000_000
