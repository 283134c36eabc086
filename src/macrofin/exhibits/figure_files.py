"""A chart as PDF, PNG and CSV, with its caption beside it as LaTeX. Only the mark of simulated data is drawn on it."""

from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.charts import Chart
from macrofin.exhibits.latex import figure_latex
from macrofin.exhibits.spreadsheets import inert
from macrofin.exhibits.style import RC, VERMILION
from macrofin.files import atomic, write_text

SIMULATED_MARK = "SIMULATED DATA"
_MARK_INCHES = 0.18


def use_style() -> None:
    """For a whole process that only writes files."""
    mpl.use("agg")
    mpl.rcParams.update(RC)


def _lay_out(figure: Figure, simulated: bool) -> None:
    engine: Any = figure.get_layout_engine()
    if simulated:
        width, height = figure.get_size_inches()
        total = height + _MARK_INCHES
        figure.set_size_inches(width, total)
        engine.set(rect=(0, _MARK_INCHES / total, 1, height / total))
        figure.text(0.01, 0.04 / total, SIMULATED_MARK, size=8, va="bottom", color=VERMILION)
    engine.execute(figure)
    figure.set_layout_engine(None)  # laid out once; with any engine, even "none", each format is drawn twice
    for text in figure.texts:  # the layout puts a shared x label at the foot of the page, whatever its area
        if simulated and text.get_text() and text.get_text() == figure.get_supxlabel():
            text.set_y((_MARK_INCHES + 0.04) / total)


def write_chart(chart: Chart, caption: Caption, folder: Path) -> None:
    _lay_out(chart.figure, caption.simulated)
    write_text(folder / f"{caption.name}.tex", figure_latex(caption, chart.notes))
    for suffix, metadata in (("pdf", {"CreationDate": None, "Title": caption.heading}), ("png", {})):
        with atomic(folder / f"{caption.name}.{suffix}") as temporary:
            chart.figure.savefig(temporary, metadata=metadata)
    plt.close(chart.figure)
    has_named_index = any(chart.values.index.names)
    values = chart.values.reset_index(drop=not has_named_index).rename(columns=inert)
    for name in values.select_dtypes(["object", "string"]):
        values[name] = values[name].map(inert)
    with atomic(folder / f"{caption.name}.csv") as temporary:
        values.assign(data=caption.origin).to_csv(temporary, index=False, float_format="%.8g", lineterminator="\n")
