"""Building blocks of every figure."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import matplotlib as mpl
import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from macrofin.exhibits.style import COLOURS, DASHES, GREY, PAGE_WIDTH, RC


@dataclass
class Chart:
    """A figure and the values that it shows."""

    figure: Figure
    values: pd.DataFrame
    notes: list[str] = field(default_factory=list)


def panels(count: int = 1, columns: int = 1, height: float = 3.0, **sharing: Any) -> tuple[Figure, list[Axes]]:
    """`count` panels in rows of `columns`, each row `height` inches high."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    size = (PAGE_WIDTH, rows * height + 0.4)
    figure, grid = plt.subplots(rows, columns, figsize=size, layout="constrained", squeeze=False, **sharing)
    for index in range(count, grid.size):
        grid.flat[index].remove()
        grid.flat[index - columns].tick_params(labelbottom=True)
    return figure, list(grid.flat[:count])


def line(
    axes: Axes, x: Any, y: Any, style: int = 0, label: str | None = None, band: Sequence[Any] = (), **more: Any
) -> None:
    """The `style`-th kind of line, with an optional (lower, upper) band."""
    options: dict[str, Any] = {"color": COLOURS[style % len(COLOURS)], "linestyle": DASHES[style % len(DASHES)]}
    options.update(more)
    axes.plot(x, y, label=label, **options)
    if len(band):
        lower, upper, *_ = band
        axes.fill_between(x, lower, upper, color=options["color"], alpha=0.17, linewidth=0)


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6, zorder=0)


def shade(axes: Axes, spans: Iterable[tuple[Any, Any]]) -> None:
    """Grey periods, without widening the axis."""
    limits = axes.get_xlim()
    for first, last in spans:
        axes.axvspan(first, last, color=GREY, alpha=0.2, linewidth=0, zorder=0)
    axes.set_xlim(limits)


def right_axis(axes: Axes, label: str) -> Axes:
    twin = axes.twinx()
    twin.spines["right"].set_visible(True)
    twin.set_ylabel(label)
    return twin


def legend(figure: Figure, columns: int = 4) -> None:
    """One legend above all panels, with each label once."""
    entries = {}
    for axes in figure.axes:
        for artist in (*axes.lines, *axes.patches, *axes.collections):
            text = str(artist.get_label())
            if text and not text.startswith(("_child", "_nolegend")):
                entries[text] = artist
    texts = [f" {text}" if text.startswith("_") else text for text in entries]
    figure.legend(entries.values(), texts, loc="outside upper center", ncols=min(columns, max(len(entries), 1)))


def _canvas(ax: Axes | None) -> tuple[Figure, Axes]:
    """The user's panel, or a new figure of one."""
    if ax is None:
        figure, (axes,) = panels()
        return figure, axes
    return cast(Figure, ax.get_figure(root=True)), ax


def line_chart(frame: pd.DataFrame, y_label: str, x_label: str = "", ax: Axes | None = None) -> Figure:
    """One line for each column, against the index."""
    with mpl.rc_context(RC):
        figure, axes = _canvas(ax)
        dense = len(frame) > 500
        for style, name in enumerate(frame):
            options = {"linestyle": "-", "linewidth": min(0.5 + 0.6 * style, 1.1)} if dense else {}
            x = frame.index.to_timestamp() if isinstance(frame.index, pd.PeriodIndex) else frame.index
            line(axes, x, frame[name], style, str(name), (), **options)
        axes.set(xlabel=x_label, ylabel=y_label)
        if len(frame.columns) > 1 and ax is None:
            legend(figure)
        elif len(frame.columns) > 1:
            axes.legend()
    return figure


def bands_on(ax: Axes, frames: Mapping[str, pd.DataFrame], x_label: str, centre: str) -> Figure:
    """One panel of `band_chart`, drawn on the user's."""
    figure, axes = _canvas(ax)
    _draw_bands(axes, frames, x_label, centre)
    if len(frames) > 1:
        axes.legend()
    return figure


def _draw_bands(axes: Axes, frames: Mapping[str, pd.DataFrame], x_label: str, centre: str) -> None:
    for style, (label, frame) in enumerate(frames.items()):
        band = (frame["lower"], frame["upper"]) if "lower" in frame else ()
        line(axes, frame.index, frame[centre], style, label, band)
    zero_line(axes)
    axes.set_xlabel(x_label)
    axes.locator_params("x", integer=True)


def band_chart(curves: Mapping[str, Mapping[str, pd.DataFrame]], x_label: str, centre: str, columns: int = 2) -> Figure:
    """A panel for each title, with a line for each frame: its column `centre`, between `lower` and `upper` if it has them."""
    with mpl.rc_context(RC):
        height = 3.0 if len(curves) == 1 else 2.1
        figure, grid = panels(len(curves), columns, height)
        for axes, (title, frames) in zip(grid, curves.items(), strict=True):
            _draw_bands(axes, frames, x_label, centre)
            axes.set_title(title)
        if any(len(frames) > 1 for frames in curves.values()):
            legend(figure)
    return figure
