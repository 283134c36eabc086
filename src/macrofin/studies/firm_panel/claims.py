"""What Smith and Yamagata (2008) conclude."""

from macrofin.studies.catalog import Claim

CLAIMS = (
    Claim(
        "F1",
        "Market volatility lowers returns at once and raises them later",
        "The market's effect on returns is negative at lag 0, and positive at lags 1 and 2.",
        ("table_4",),
    ),
    Claim(
        "F2",
        "A firm's own volatility raises its later returns",
        "The firm's effects on its returns at lags 1 to 4 have a positive sum.",
        ("table_4",),
    ),
    Claim(
        "F3",
        "The market effect is stronger than the firm's",
        "At lag 0, the market's effect on returns is larger in absolute value.",
        ("table_4",),
    ),
    Claim(
        "F4",
        "A firm's fall raises its volatility for months",
        "The effect of the firm's return on its volatility is negative at lags 1, 2 and 3.",
        ("table_5",),
    ),
    Claim(
        "F5",
        "Market returns raise later firm volatility",
        "The effect of the market's return on a firm's volatility is positive at lags 1, 2 and 3.",
        ("table_5",),
    ),
    Claim(
        "F6",
        "Four sectors capture common factors better than one",
        "The average correlation of the residuals within industries is lower.",
        ("table_9",),
    ),
    Claim(
        "F7",
        "Inflation raises returns",
        "The long-run effect of inflation on returns is positive.",
        ("table_7",),
    ),
    Claim(
        "F8",
        "Market-wide shocks show both effects in most industries",
        "On impact and in more than half the industries, volatility rises significantly after a fall in returns, "
        "and returns fall significantly after a rise in volatility.",
        ("figure_2", "figure_4"),
    ),
)
