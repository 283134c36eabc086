import subprocess

import matplotlib.text
import pandas as pd
import pytest

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.charts import Chart, line_chart
from macrofin.exhibits.figure_files import write_chart
from macrofin.exhibits.latex import document
from macrofin.provenance import PAPER, SIMULATED
from support import program


def written(folder, origin):
    values = pd.DataFrame({"y": [1.0, 2.0]})
    chart = Chart(line_chart(values, "Percent"), values, ["Bands of 90% & more."])
    write_chart(chart, Caption("figure_a4", "Figure A.4", "A rise", origin, "some bars"), folder)
    drawn = " ".join(text.get_text() for text in chart.figure.findobj(matplotlib.text.Text))
    return drawn, (folder / "figure_a4.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize("origin", [PAPER, SIMULATED])
def test_the_caption_stands_beside_the_figure_and_only_the_mark_on_it(tmp_path, origin):
    drawn, snippet = written(tmp_path, origin)
    for words in ("A rise", "Bands of 90", "some bars"):
        assert words in snippet
        assert words not in drawn
    assert ("SIMULATED DATA" in drawn) == ("SIMULATED DATA" in snippet) == (origin == SIMULATED)


def test_the_snippet_compiles_under_the_papers_number(tmp_path):
    _, snippet = written(tmp_path, PAPER)
    (tmp_path / "all.tex").write_text(document([("toy", snippet)], "graphicx"))
    run = subprocess.run(
        [program("pdflatex"), "-interaction=nonstopmode", "all.tex"], cwd=tmp_path, capture_output=True
    )
    assert run.returncode == 0
    assert "numberline {A.4}" in (tmp_path / "all.aux").read_text()
