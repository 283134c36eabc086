"""The study in the words of the report."""

from macrofin.studies.catalog import Overview

OVERVIEW = Overview(
    question="Do a firm's returns and volatility move each other, or is the link between the two a matter of the whole "
    "market?",
    key_numbers={
        "Effect of market volatility on a firm's return, same month": (
            "Table 4",
            "lag0",
            "market volatility",
            "mean_group",
        ),
        "Effect of its own volatility": ("Table 4", "lag0", "firm volatility", "mean_group"),
        "Effect of the market's return on a firm's volatility": ("Table 5", "lag0", "market return", "mean_group"),
    },
    key_exhibits=("figure_2",),
    slips=(
        "The equations have log volatility, but the published magnitudes are those of its level. The level is the "
        "default; the robustness table has the log.",
        "The paper's system has 492 variables, not 452, and the counts of Table 2 add up to 239 firms, not 242.",
        "Table 4 prints two t-ratios with the wrong sign.",
    ),
)
