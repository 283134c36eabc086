"""The writer of simulated workbooks, against another library's reader."""

import datetime as dt
import time

import numpy as np
import openpyxl
import pandas as pd
import pytest

from macrofin.studies.workbook_writer import write_workbook


def test_openpyxl_reads_back_every_kind_of_cell(tmp_path):
    rows = [["a < b & é", None, 3], [], [pd.Timestamp("2020-02-29"), np.nan, np.float64(-1.25e-7)]]
    write_workbook(tmp_path / "a.xlsx", {'P&L "1"': rows})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ['P&L "1"', "SIMULATED"]
    assert list(book.active.values) == [("a < b & é", None, 3), (None,) * 3, (dt.datetime(2020, 2, 29), None, -1.25e-7)]


def test_text_stays_text(tmp_path):
    texts = ["#N/A", "=x", "{=x}", "007", "https://example.org"]
    write_workbook(tmp_path / "a.xlsx", {"Data": [texts]})
    (cells,) = openpyxl.load_workbook(tmp_path / "a.xlsx").active.rows
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]


def test_equal_content_gives_equal_bytes(tmp_path):
    sheets = {"Data": [["Date", "x"], [dt.date(2020, 1, 13), 0.1]]}
    write_workbook(tmp_path / "a.xlsx", sheets)
    time.sleep(2)  # a zip file's clock ticks every two seconds
    write_workbook(tmp_path / "b.xlsx", sheets)
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()


def test_a_row_that_is_too_long_is_not_cut_silently(tmp_path):
    with pytest.raises(ValueError, match="column 16385"):
        write_workbook(tmp_path / "a.xlsx", {"Data": [[1] * 16_385]})
    assert not list(tmp_path.iterdir())
