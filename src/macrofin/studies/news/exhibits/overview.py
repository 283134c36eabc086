"""The study in the words of the report."""

from macrofin.studies.catalog import Overview

OVERVIEW = Overview(
    question="Do stock prices react more to macroeconomic news when volatility is high, and is it long-term or "
    "short-term volatility that matters?",
    key_numbers={
        "MF2-GARCH of the S&P 500: leverage": ("MF2-GARCH toolbox", "gamma", "m=63", "coef"),
        "Persistence of its long-term component": ("MF2-GARCH toolbox", "lambda_2", "m=63", "coef"),
        "Rise in sensitivity with long-term volatility": ("Table 2", "gamma:sqrt_tau:all", "3", "coef"),
        "Rise in sensitivity with short-term volatility": ("Table 2", "gamma:sqrt_h:all", "4", "coef"),
    },
    key_exhibits=("figure_3", "figure_2"),
    slips=(
        "A day's volatility includes that day's close, and so the return that it is meant to explain. Reproduced; "
        "the table of repaired results takes the day before.",
        "The series called GJR has no leverage term. Reproduced; the true GJR is in garch.csv.",
        "The published volatility comes from a mean in τ alone, although the script asks for hτ. The published "
        "form is the default.",
        "Figure A.5 draws the term spread with the credit spread's coefficient, and Figure 4 departs from its "
        "model for two releases. Both are corrected.",
        "Tables A.9 to A.12 scale partly by a variance, so their slopes are not in the units of the main tables. "
        "Reproduced.",
        "Probably: from December 2015 Bloomberg's durable goods figure is the final estimate of 10:00, but is matched "
        "with the return at 08:30. Reproduced on Bloomberg data, and repaired in the extra table. The free calendar "
        "has the advance report.",
        "Surprises are clipped and scaled on the whole sample, and some predictors are later vintages. Reproduced.",
    ),
)
