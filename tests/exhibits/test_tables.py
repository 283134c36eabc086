import csv
import io
import re

import openpyxl
import pandas as pd

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.charts import Chart, line_chart
from macrofin.exhibits.latex import to_latex
from macrofin.exhibits.publish import publish, read_record
from macrofin.exhibits.spreadsheets import to_csv, write_workbook
from macrofin.exhibits.table import Table, number
from support import compile_latex

CAPTION = Caption("table_a3", "Table A.3", "S&P 100%", "simulated", "simulated (prices)")
AWKWARD = ["=1+1", r"\input{x} $_^#~%&", "[1] 上证 Solís √τ σ² <b>", "*"]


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
