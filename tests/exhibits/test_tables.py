import csv
import io
import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.charts import Chart, line_chart
from macrofin.exhibits.latex import document, to_latex
from macrofin.exhibits.publish import publish, read_record
from macrofin.exhibits.spreadsheets import to_csv, write_workbook
from macrofin.exhibits.table import Table, number
from support import compile_latex

CAPTION = Caption("table_a3", "Table A.3", "S&P 100%", "simulated", "simulated (prices)")
AWKWARD = ["=1+1", r"\input{x} $_^#~%&", "[1] Łódź Solís √τ σ² <b>", "*"]


def regression():
    table = Table(["(1)", "(2)"], groups=[("Both", 2)])
    table.add_estimates("β", [0.123456, -0.5], [0.01, 0.4], [0.001, 0.2])
    table.add("N", [2826, None], 0)
    return table


def test_cells():
    assert [str(number(value, 2, 1, "()")) for value in (-0.001, -1.234, float("nan"))] == ["(0.00)*", "(−1.23)*", ""]


def test_csv_keeps_every_digit_and_the_kind_of_data():
    rows = list(csv.DictReader(io.StringIO(to_csv(regression(), CAPTION))))
    assert [(row["statistic"], row["Both: (1)"]) for row in rows] == [
        ("coef", "0.123456"),
        ("se", "0.01"),
        ("p", "0.001"),
        ("", "2826"),
    ]
    assert {row["data"] for row in rows} == {"simulated"}


def test_latex_shows_stars_and_simulation():
    text = to_latex(regression(), CAPTION)
    assert r"0.123\rlap{$^{***}$} & $-$0.500 \\" in text
    assert r"\caption{S\&P 100\% (SIMULATED DATA)}" in text


def test_user_text_stays_text(tmp_path):
    table = Table(AWKWARD, notes=AWKWARD)
    for text in AWKWARD:
        table.add(text, AWKWARD)
    publish(table, CAPTION, tmp_path)
    assert read_record(tmp_path / "work/exhibits/table_a3.json") == (table, CAPTION, AWKWARD)
    write_workbook([(table, CAPTION)], tmp_path / "book.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "book.xlsx")["table_a3"]["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert ",=1+1" not in (tmp_path / "tables/table_a3.csv").read_text()
    assert "Output written" in compile_latex(tmp_path, [tmp_path / "tables/table_a3.tex"])


def labelled(*labels):
    table = Table(["Value"])
    for label in labels:
        table.add(label, [1.0])
    return to_latex(table, CAPTION)


def test_latin_letters_and_symbols_need_only_pdflatex(tmp_path):
    text = labelled("złoty", "Śląsk", "Győr", "Timișoara", "İğdır", "Þórður", "Rīga", "Hà Nội", "€ ‰ m³ Πι", "e\u0301")
    for expected in (r"z\l{}oty", r"\k{a}", r"Gy\H{o}r", r"R\={\i}ga", r"N\d{\^{o}}i", r"\'{e} &"):
        assert expected in text
    assert "fontspec" not in document([("own", text)])
    (tmp_path / "latin.tex").write_text(text, encoding="ascii")
    assert "Output written" in compile_latex(tmp_path, [tmp_path / "latin.tex"])


@pytest.mark.parametrize(("label", "cjk"), [("Москва", False), ("Ελλάδα", False), ("Nguyễn", False), ("上证", True)])
def test_other_scripts_stay_as_typed_and_name_what_they_need(label, cjk):
    text = labelled(f"{label}_1")
    assert f"{label}\\_1" in text
    assert "xelatex" in text
    preamble, _ = document([("own", text)]).split(r"\begin{document}")
    assert r"\usepackage{fontspec}" in preamble
    assert (r"\usepackage{xeCJK}" in preamble) == cjk


def test_long_and_similar_names_get_sheets_of_their_own(tmp_path):
    start = "table_projections_of_output_on_"
    names = [start + "taxes", start + "spending", start.upper(), "Contents", "a/b"]
    write_workbook([(regression(), replace(CAPTION, name=name)) for name in names], tmp_path / "book.xlsx")
    book = openpyxl.load_workbook(tmp_path / "book.xlsx")
    titles = [start, start[:29] + "~2", start.upper()[:29] + "~3", "Contents~2", "a_b"]
    assert book.sheetnames[1:] == titles
    assert [cell.value for cell in book["contents"]["A"][1:]] == titles


def test_a_large_table_is_split_and_loses_no_cell(tmp_path):
    table = Table([f"Column {column}" for column in range(20)])
    for row in range(150):
        table.add(f"Row {row}", [row + column / 100 for column in range(20)], 2)
    text = to_latex(table, CAPTION)
    assert len(set(re.findall(r"& (\d+\.\d\d)", text))) == 3000
    (tmp_path / "large.tex").write_text(text)
    assert "too large" not in compile_latex(tmp_path, [tmp_path / "large.tex"])


def test_a_figure_states_simulated_data_and_takes_any_label(tmp_path):
    frame = pd.DataFrame({r"$\bad{$": [1.0, 2.0], "_b": [2.0, 1.0]}).rename_axis("x")
    figure = line_chart(frame, "y")
    publish(Chart(figure, frame), Caption("figure_1", "Figure 1", "Title", "simulated", "simulated"), tmp_path)
    assert any("SIMULATED DATA" in text.get_text() for text in figure.texts)
    assert len(figure.legends[0].texts) == 2
    assert pd.read_csv(tmp_path / "figures/figure_1.csv").iloc[1].tolist() == [1, 2, 1, "simulated"]
