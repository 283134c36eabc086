"""The study in the words of the report."""

from macrofin.studies.catalog import Overview

OVERVIEW = Overview(
    question="Many published shocks are serially correlated. How much of an estimated impulse response is then due to "
    "the shock's own persistence, and what is left once its leads are held fixed?",
    key_numbers={
        "Spending multiplier over two years": (
            "Ramey-Zubairy 2018 Table 1 (news shock)",
            "2-year integral (h=7)",
            "linear",
            "multiplier",
        ),
        "Spending multiplier over four years": (
            "Ramey-Zubairy 2018 Table 1 (news shock)",
            "4-year integral (h=15)",
            "linear",
            "multiplier",
        ),
        "Output ten quarters after a tax rise of 1% of GDP, %": (
            "Romer-Romer 2010 Figure 4",
            "h=10",
            "real GDP",
            "cumulative_response",
        ),
    },
    key_exhibits=("figure_3",),
    numbers_from="the papers that it revisits, Ramey and Zubairy (2018) and Romer and Romer (2010)",
    slips=(
        "None is known. The exhibits are reconstructions from the README of the authors' package, without the "
        "paper or its code. The published numbers are those of the studies that it revisits: Ramey and Zubairy "
        "(2018) and Romer and Romer (2010).",
    ),
)
