"""Stata, SAS and SPSS files. For Stata, pandas' own reader is the reference."""

import gzip
import io
import struct
from functools import partial

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from macrofin import read_series
from macrofin.errors import InputError
from macrofin.readers.bars import read_bars
from macrofin.readers.firms import read_firm_prices
from macrofin.readers.source import Source
from macrofin.readers.tabular.open_file import read_sheets

DAYS = pd.date_range("2020-01-13", periods=40, name="date", unit="us")
SERIES = pd.DataFrame(
    {"CLOSE": np.arange(40) + 0.5, "CODE": [1.0, 2.0, np.nan, 1.0] * 10}, pd.DatetimeIndex(DAYS, freq=None)
)
TABLE = SERIES.reset_index().assign(date=DAYS.date)
WRITERS = {
    "dta": pyreadstat.write_dta,
    "xport5": partial(pyreadstat.write_xport, file_format_version=5),
    "xport8": partial(pyreadstat.write_xport, file_format_version=8),
    "sav": pyreadstat.write_sav,
    "zsav": partial(pyreadstat.write_sav, compress=True),
    "por": pyreadstat.write_por,
}


def assert_cells_as_in_pandas(path):
    frame = pd.read_stata(path, convert_categoricals=False)
    expected = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    header, *rows = next(read_sheets(path)).cells.tolist()
    assert header == list(frame)
    assert repr(rows) == repr(expected)  # tells 1 from 1.0


def old_stata(version, order):
    """A file with a variable of each type, whose second row is missing. No library writes these versions."""
    name_bytes = 33 if version > 108 else 9
    format_bytes = {103: 7, 104: 7, 114: 49, 115: 49}.get(version, 12)
    label_bytes = 81 if version > 105 else 32
    types = bytes([251, 252, 253, 254, 255, 3]) if version >= 111 else b"bilfd" + bytes([127 + 3])
    names = [b"b", b"date", b"l", b"f", b"d", b"s"]
    formats = [b"%8.0g", b"%d", b"%12.0g", b"%9.0g", b"%10.0g", b"%3s"]
    content = struct.pack(f"{order}4BHI", version, 1 if order == ">" else 2, 1, 0, len(names), 2)
    content += bytes(label_bytes)
    if version >= 105:
        content += bytes(18)  # the time stamp
    content += types + b"".join(name.ljust(name_bytes, b"\0") for name in names) + bytes(2 * len(names) + 2)
    content += b"".join(display.ljust(format_bytes, b"\0") for display in formats)
    content += bytes(len(names) * (name_bytes + label_bytes))
    if version >= 105:
        content += bytes(5 if version > 108 else 3)  # no expansion fields
    row = struct.Struct(f"{order}bhifd3s")
    content += row.pack(110, 21_927, 70_000, 0.1, -2.5, b"a\xe9\x80")
    return content + row.pack(127, 32_767, 2**31 - 1, 2.0**127, 2.0**333 if version <= 105 else 2.0**1023, b"b")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("version", [103, 104, 105, 108, 110, 111, 113, 114, 115])
def test_old_stata_versions(tmp_path, version, order):
    path = tmp_path / "old.dta"
    path.write_bytes(old_stata(version, order))
    assert_cells_as_in_pandas(path)
    assert next(read_sheets(path)).cells[1, 1] == pd.Timestamp("2020-01-13")


@pytest.mark.parametrize("version", [114, 117, 118, 119])
def test_stata_types_labels_and_text(tmp_path, version):
    frame = pd.DataFrame(
        {"single": np.float32([0.1, np.nan]), "code": np.int8([1, 2]), "name": ["Perú", "\x80a"], "note": ["y", "x"]}
    )
    options = {} if version == 114 else {"convert_strl": ["note"]}
    frame.to_stata(tmp_path / "a.dta", version=version, value_labels={"code": {1: "low", 2: "high"}}, **options)
    assert_cells_as_in_pandas(tmp_path / "a.dta")


@pytest.mark.parametrize(
    "display", ["%td", "%tdCCYY-NN-DD", "%d", "%tc", "%tw", "%tm", "%tmMon_CCYY", "%tq", "%th", "%ty"]
)
def test_stata_dates(tmp_path, display):
    counts = [1890, 2020, np.nan] if display == "%ty" else [-105, -1.5, -1, 0, 5.5, 51, 52, 119, 240, 721, np.nan]
    pyreadstat.write_dta(pd.DataFrame({"t": counts}), tmp_path / "a.dta", variable_format={"t": display})
    assert_cells_as_in_pandas(tmp_path / "a.dta")


def test_stata_extended_missing_values(tmp_path):
    frame = pd.DataFrame({"x": [1.5, "a", "z"], "n": [1, "b", 3]}, dtype=object)
    pyreadstat.write_dta(frame, tmp_path / "a.dta", missing_user_values={"x": ["a", "z"], "n": ["b"]})
    assert_cells_as_in_pandas(tmp_path / "a.dta")
    assert next(read_sheets(tmp_path / "a.dta")).cells[2].tolist() == [None, None]


@pytest.mark.filterwarnings("ignore::UnicodeWarning")
def test_stata_text_that_was_never_converted_to_unicode(tmp_path):
    stream = io.BytesIO()
    pd.DataFrame({"name": ["Peru"]}).to_stata(stream, version=118)
    (tmp_path / "a.dta").write_bytes(stream.getvalue().replace(b"Peru", b"Per\xfa"))
    assert_cells_as_in_pandas(tmp_path / "a.dta")


@pytest.mark.parametrize("kind", WRITERS)
def test_every_kind_is_known_by_its_content_also_gzipped(tmp_path, kind):
    path = tmp_path / "data.csv"
    WRITERS[kind](TABLE, path)
    pd.testing.assert_frame_equal(read_series(path), SERIES)
    path.write_bytes(gzip.compress(path.read_bytes()))
    pd.testing.assert_frame_equal(read_series(path), SERIES)


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("kept", [100, -160, -163])
def test_a_file_that_is_cut_short_is_refused(tmp_path, kind, kept):
    path = tmp_path / "data.bin"
    WRITERS[kind](TABLE, path)
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(InputError, match=r"data\.bin: damaged"):
        read_series(path)


def test_a_damaged_sas7bdat_is_refused(tmp_path):
    start = bytes(12) + bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
    (tmp_path / "a.sas7bdat").write_bytes(start + bytes(2000))
    with pytest.raises(InputError, match="damaged"):
        read_series(tmp_path / "a.sas7bdat")


def test_a_wrong_count_of_rows_takes_no_memory(tmp_path):
    content = bytearray(old_stata(114, "<"))
    row_count_at = 6
    struct.pack_into("<I", content, row_count_at, 2_000_000_000)
    (tmp_path / "a.dta").write_bytes(content)
    with pytest.raises(InputError, match="limit"):
        read_series(tmp_path / "a.dta")


def test_an_xport_library_of_several_data_sets_is_refused(tmp_path):
    path = tmp_path / "a.xpt"
    WRITERS["xport5"](TABLE, path)
    content = path.read_bytes()
    path.write_bytes(content + content[content.index(b"HEADER RECORD*******MEMBER") :])
    with pytest.raises(InputError, match="several data sets"):
        read_series(path)


@pytest.mark.parametrize(
    ("kind", "display", "count"),
    [
        ("xport8", "YYMMDDN8.", 21_915),
        ("xport8", "MONYY7.", 21_915),
        ("xport8", "YYQ6.", 21_915),
        ("xport8", "E8601DA10.", 21_915),
        ("xport8", "DTDATE9.", 21_915 * 86_400),
        ("sav", "MOYR8", 13_797_216_000),
        ("sav", "QYR8", 13_797_216_000),
        ("sav", "EDATE10", 13_797_216_000),
    ],
)
def test_date_formats_of_sas_and_spss(tmp_path, kind, display, count):
    WRITERS[kind](pd.DataFrame({"date": [float(count)], "x": [1.0]}), tmp_path / "a", variable_format={"date": display})
    assert list(read_series(tmp_path / "a").index) == [pd.Timestamp("2020-01-01")]


def test_spss_keeps_codes_and_drops_declared_missing_values(tmp_path):
    labels = {"CODE": {1: "low", 2: "high"}}
    pyreadstat.write_sav(
        TABLE.fillna(-9), tmp_path / "a.sav", variable_value_labels=labels, missing_ranges={"CODE": [-9]}
    )
    pd.testing.assert_frame_equal(read_series(tmp_path / "a.sav"), SERIES)


@pytest.mark.parametrize(("encoding", "name"), [(None, "Perú"), ("cp1251", "Перу")])
def test_xport_text_in_a_code_page(tmp_path, encoding, name):
    path = tmp_path / "a.xpt"
    pyreadstat.write_xport(TABLE.assign(land="Peru"), path)
    path.write_bytes(path.read_bytes().replace(b"Peru", name.encode(encoding or "cp1252")))
    pd.testing.assert_frame_equal(read_series(path, where={"land": name}, encoding=encoding), SERIES)


@pytest.mark.parametrize("kind", ["xport8", "sav"])
def test_bars_with_a_date_and_a_time(tmp_path, kind):
    stamps = DAYS + pd.Timedelta("08:30:00")
    WRITERS[kind](TABLE.assign(time=stamps.time), tmp_path / "bars")
    bars = read_bars([Source(tmp_path / "bars", timezone="America/New_York")], [8 * 60 + 30])
    assert list(bars.index) == list(stamps)


def test_a_firm_is_named_without_the_suffix(tmp_path):
    pyreadstat.write_sav(TABLE, tmp_path / "GE.sav")
    pyreadstat.write_xport(TABLE, tmp_path / "IBM.xpt")
    assert list(read_firm_prices([Source(tmp_path)])) == ["GE", "IBM"]
