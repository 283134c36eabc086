"""The writer of simulated workbooks, against another library's reader."""

import datetime as dt

import numpy as np
import openpyxl
import pandas as pd

from macrofin.studies.workbook_writer import write_workbook


def test_openpyxl_reads_back_every_kind_of_cell(tmp_path):
    rows = [["a < b & é", None, 3], [], [pd.Timestamp("2020-02-29"), np.nan, np.float64(-1.25e-7)]]
    write_workbook(tmp_path / "a.xlsx", {'P&L "1"': rows})
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames == ['P&L "1"', "SIMULATED"]
    assert list(book.active.values) == [("a < b & é", None, 3), (None,) * 3, (dt.datetime(2020, 2, 29), None, -1.25e-7)]
