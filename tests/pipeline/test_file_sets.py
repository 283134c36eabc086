"""A folder, a pattern or a manifest as one input."""

import gzip
import hashlib
from pathlib import Path

import pandas as pd
import pytest

from macrofin.errors import InputError
from macrofin.pipeline.plan import Plan
from macrofin.pipeline.remote import read_manifest
from support import ROOT, Project, public_file

MONTHS = ("2020-11", "2020-12", "2021-01", "2021-02")


def month_of_bars(month):
    rows = [f"{month}-10 08:{minute}:00,{100 + minute}\n" for minute in range(15, 45)]
    return ("timestamp,close\n" + "".join(rows)).encode()


@pytest.fixture
def located(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def locate(name="futures", mirror=None, **news):
        return Plan({"dataset": "public", "mirror": mirror, "news": news}, ROOT).studies["news"].located[name]

    return locate


def test_a_folder_and_a_pattern_give_their_files(located):
    Path("bars").mkdir()
    for name in ("b.csv", "a.csv", "c.txt", ".hidden", "~$a.csv", "d[1].csv"):
        Path("bars", name).write_text(name)

    def names(entry):
        return [path.name for path in located(inputs={"futures": entry}).paths]

    assert names("bars") == ["a.csv", "b.csv", "c.txt", "d[1].csv"]
    assert names("bars/?.csv") == ["a.csv", "b.csv"]
    assert names("bars/d[1].csv") == ["d[1].csv"]
    assert "matches no file" in located(inputs={"futures": "bars/*.xls"}).problems[0]


def test_only_the_months_of_the_sample_are_wanted(located):
    def span(found):
        return found.paths[0].name[:7], found.paths[-1].name[:7], len(found.downloads)

    assert span(located()) == ("2007_01", "2021_12", 180)
    assert span(located(inputs={"announcements": "mine.xlsx"})) == ("2001_01", "2021_12", 252)
    sample = {"start": "2019-03-15", "end": "2019-06-10"}
    assert span(located(sample=sample)) == ("2019_03", "2019_06", 4)
    assert span(located("later_futures", sample=sample))[:2] == ("2019_07", "2025_10")
    assert [path.name for path in located("announcements", sample=sample).paths] == ["forex_factory_calendar_2019.csv"]


def test_a_mirror_may_hold_a_file_gzipped(located):
    original = public_file("news/authors/CBOGap.xls").read_bytes()
    packed = Path("mirror/news/authors/CBOGap.xls.gz")
    packed.parent.mkdir(parents=True)
    packed.write_bytes(gzip.compress(original))
    found = located("gap", "mirror")
    assert (found.paths, found.problems, found.downloads) == ((packed,), (), ())
    packed.write_bytes(gzip.compress(original)[:-40])
    assert "SHA-256" in located("gap", "mirror").problems[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("file\na.csv", "row 1: a manifest needs the column url"),
        ("url\nfile:///a.csv", "row 2.*not an address"),
        ("url,file\nhttp://127.0.0.1/a,../a", "row 2.*not a plain file name"),
        ("url,sha256\nhttp://127.0.0.1/a,12", "row 2.*64 hexadecimal"),
        ("url,month\nhttp://127.0.0.1/a,2020-13", "row 2.*yyyy-mm"),
        ("url\nhttp://127.0.0.1/x/a\nhttp://127.0.0.1/y/a", "row 3: 'a' is also in row 2"),
    ],
)
def test_faults_of_a_manifest_are_located(write, text, message):
    with pytest.raises(InputError, match=message):
        read_manifest(write(text), "news", "bars")


@pytest.mark.slow
def test_a_users_manifest_from_download_to_returns(host, tmp_path):
    lines = ["url,month,sha256"]
    for month in MONTHS:
        host.files[f"/{month}.csv"] = month_of_bars(month)
        lines.append(f"{host.url}/{month}.csv,{month},{hashlib.sha256(month_of_bars(month)).hexdigest()}")
    (tmp_path / "bars.csv").write_text("\n".join(lines))
    futures = {"manifest": "bars.csv", "timezone": "America/New_York"}
    project = Project(
        tmp_path, {"news": {"inputs": {"futures": futures}, "sample": {"start": "2020-12-01", "end": "2021-01-31"}}}
    )
    target = "results/bundled/news/work/bars/futures.parquet"
    assert "Downloading 2 files" in project.run(target)
    assert sorted(path for path, _ in host.requests) == ["/2020-12.csv", "/2021-01.csv"]
    assert len(pd.read_parquet(tmp_path / target)) == 2
    assert project.pending(target) == set()
