"""A chart as PDF, PNG and CSV, with its caption and its data stated under it."""

import textwrap
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.charts import Chart
from macrofin.exhibits.spreadsheets import inert
from macrofin.exhibits.style import RC, VERMILION
from macrofin.files import atomic

_LINE_INCHES = 0.115
_CHARACTERS_PER_INCH = 20


def use_style() -> None:
    """For a whole process that only writes files."""
    mpl.use("agg")
    mpl.rcParams.update(RC)


def _add_caption(chart: Chart, caption: Caption) -> None:
    figure = chart.figure
    width, height = figure.get_size_inches()
    notes = textwrap.wrap(" ".join([*chart.notes, caption.data_note]), int(_CHARACTERS_PER_INCH * width))
    heading = textwrap.wrap(caption.heading, int(14 * width))
    notes_height = _LINE_INCHES * len(notes) + 0.08
    footer = notes_height + 0.14 * len(heading) + 0.06
    total = height + footer
    figure.set_size_inches(width, total)
    engine: Any = figure.get_layout_engine()
    engine.set(rect=(0, footer / total, 1, height / total))
    colour = VERMILION if caption.simulated else "black"
    figure.text(0.01, notes_height / total, "\n".join(heading), size=7.5, weight="bold", va="bottom", color=colour)
    figure.text(0.01, (notes_height - 0.03) / total, "\n".join(notes), size=6.2, va="top", linespacing=1.3)
    engine.execute(figure)
    figure.set_layout_engine(None)  # laid out once; with any engine, even "none", each format is drawn twice
    for text in figure.texts:  # the layout puts a shared x label at the foot of the page, whatever its area
        if text.get_text() and text.get_text() == figure.get_supxlabel():
            text.set_y((footer + 0.04) / total)


def write_chart(chart: Chart, caption: Caption, folder: Path) -> None:
    _add_caption(chart, caption)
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
