"""The study in the words of the report."""

from macrofin.studies.catalog import Overview

OVERVIEW = Overview(
    question="How much of an emerging market's yield is the expected short rate, a term premium and pay for credit "
    "risk, and which part moves with US monetary policy?",
    key_numbers={
        "10-year yield: mean expected short rate, %": ("Table 3", "Expected Short Rate", "10Y", "mean"),
        "Mean term premium, %": ("Table 3", "Term Premium", "10Y", "mean"),
        "Mean pay for credit risk, %": ("Table 3", "Credit Risk Compensation", "10Y", "mean"),
        "Mean size of a US target surprise, basis points": (
            "Table 1",
            "Target Surprises (abs. values)",
            "Mean",
            "mean",
        ),
    },
    key_exhibits=("figure_1",),
    slips=(
        "Table 4 covers only the months before September 2008, although its note says 2000 to 2021. Reproduced; "
        "the full sample has its own table.",
        "Figure E.5 repeats Figure E.4. Here it shows the later sample.",
        "The author's filter keeps the intercept of a missing survey, which biases the fit. Here missing surveys "
        "drop out.",
        "Published exhibits mix estimates from 2021 and 2024, whose 10-year premia differ by up to 0.78 points on "
        "average.",
        "The published bands rest on a Hessian that is mostly rounding noise, so they are no target.",
        "The published stars mark 5%, 1% and 0.1%, not the levels in the notes.",
    ),
)
