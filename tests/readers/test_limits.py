"""Oversized input is refused by its limit, and small input takes little memory."""

import gzip
import tracemalloc
import zipfile

import openpyxl
import pandas as pd
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.tabular import open_file, open_limits

TINY = "date,x\n2020-01-13,1\n"
MB = 1 << 20


@pytest.fixture
def peak_bytes():
    tracemalloc.start()
    yield lambda: tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()


def test_a_tiny_file_reserves_little(write, peak_bytes):
    read_series(write(TINY))
    read_series(write(gzip.compress(TINY.encode())))
    assert peak_bytes() < 20 * MB


@pytest.mark.parametrize(
    ("unit", "limit"),
    [(b"0", "16 MB"), (b"\n", "20,000,000 rows"), (b"1.234567," * 7 + b"\n", "50 MB"), (b"," * 63 + b"\n", "cells")],
    ids=["line", "rows", "bytes", "cells"],
)
def test_a_gzip_bomb_is_refused_unread(write, monkeypatch, peak_bytes, unit, limit):
    monkeypatch.setattr(open_file, "MAX_FILE_BYTES", 50 * MB)
    monkeypatch.setattr(open_limits, "MAX_CELLS", 30_000_000)
    path = write(gzip.compress(unit * (MB // len(unit))) * 60)
    with pytest.raises(InputError, match=f"limit of .*{limit}"):
        read_series(path)
    assert peak_bytes() < 20 * MB


def test_a_workbook_bomb(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * (65 * MB))
    with pytest.raises(InputError, match="limit of 200 times its size"):
        read_series(tmp_path / "a.xlsx")


@pytest.mark.parametrize(("cell", "limit"), [("XFD1048576", "100,000,000"), ("Z900000", "5,000,000")])
def test_one_far_off_cell(tmp_path, peak_bytes, cell, limit):
    book = openpyxl.Workbook()
    book.active.append(["date", "x"])
    book.active.append(["2020-01-13", 1])
    book.active[cell].number_format = "0.00"
    book.save(tmp_path / "formatted.xlsx")
    book.active[cell] = 1
    book.save(tmp_path / "filled.xlsx")
    assert read_series(tmp_path / "formatted.xlsx")["x"].tolist() == [1]
    with pytest.raises(InputError, match=f"sheet 'Sheet'.*limit of {limit} cells"):
        read_series(tmp_path / "filled.xlsx")
    assert peak_bytes() < 20 * MB


@pytest.mark.parametrize(("rows", "commas", "limit"), [(1, 200_000, "100,000 columns"), (999, 9000, "5,000,000 cells")])
def test_very_wide_text(write, rows, commas, limit):
    with pytest.raises(InputError, match=f"limit of {limit}"):
        read_series(write(TINY * rows + "," * commas + "\n"))


def test_parquet_is_measured_before_it_is_read(tmp_path, monkeypatch):
    pd.DataFrame({"x": range(20)}).to_parquet(tmp_path / "a.parquet")
    monkeypatch.setattr(open_limits, "MAX_ROWS", 10)
    monkeypatch.delattr(pd, "read_parquet")
    with pytest.raises(InputError, match="limit of 10 rows"):
        read_series(tmp_path / "a.parquet")


def test_lack_of_memory_is_not_damage(write, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(open_file, "split_rows", exhausted)
    with pytest.raises(InputError, match="limit on this process's memory"):
        read_series(write(TINY))
