"""The one figure style. Colours are Okabe and Ito's, which stay apart under colour blindness."""

from typing import Any

from cycler import cycler

BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
BLACK = "#000000"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK)
GREY = "#8C8C8C"
DASHES = ("-", "--", "-.", ":")  # for print in grey
PAGE_WIDTH = 6.8  # inches

RC: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.xmargin": 0.01,
    "axes.formatter.useoffset": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "figure.labelsize": 8,
    "lines.linewidth": 1.2,
    "legend.frameon": False,
    "date.converter": "concise",
    "text.parse_math": False,  # a ticker with a dollar sign stays text
    "savefig.dpi": 150,
    "pdf.fonttype": 42,
}
