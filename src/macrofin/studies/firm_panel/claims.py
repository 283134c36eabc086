"""What Smith and Yamagata (2008) conclude."""

from macrofin.studies.catalog import Claim

CLAIMS = (
    Claim(
        "F1",
        "Market volatility lowers returns at once and raises them later",
        "The market's effect on returns is negative at lag 0, and positive at lags 1 and 2.",
        ("table_4",),
        causes={
            "bundled": "The bundled panel has few firms and starts in 1990, and its intervals are wide. "
            "Beyond that the cause is not known.",
        },
    ),
    Claim(
        "F2",
        "A firm's own volatility raises its later returns",
        "The firm's effects on its returns at lags 1 to 4 have a positive sum.",
        ("table_4",),
        causes={
            "public": "The public firms give a sum near zero, with an interval that just holds the paper's. "
            "They cannot tell the two apart.",
        },
    ),
    Claim(
        "F3",
        "The market effect is stronger than the firm's",
        "At lag 0, the market's effect on returns is larger in absolute value.",
        ("table_4",),
        causes={
            "bundled": "In the bundled firms the market's effect is not significant, and the firm's own is larger.",
        },
    ),
    Claim(
        "F4",
        "A firm's fall raises its volatility for months",
        "The effect of the firm's return on its volatility is negative at lags 1, 2 and 3.",
        ("table_5",),
        causes={
            "public": "In the public firms the effect lasts two months, not three, under every choice of the curve. "
            "They are other firms over fewer years than the paper's; which of the two matters is not known.",
            "bundled": "The third lag has the paper's size, but the bundled firms are too few to make it significant.",
        },
    ),
    Claim(
        "F5",
        "Market returns raise later firm volatility",
        "The effect of the market's return on a firm's volatility is positive at lags 1, 2 and 3.",
        ("table_5",),
        causes={
            "public": "In the public firms the effect lasts one month, not three. "
            "They are other firms over fewer years than the paper's; which of the two matters is not known.",
            "bundled": "The estimates have about the paper's size, but the bundled firms are too few to make them significant.",
        },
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
        causes={
            "bundled": "With so few firms the interval holds both zero and the paper's value.",
        },
    ),
    Claim(
        "F8",
        "Market-wide shocks show both effects in most industries",
        "On impact and in more than half the industries, volatility rises significantly after a fall in returns, "
        "and returns fall significantly after a rise in volatility.",
        ("figure_2", "figure_4"),
        causes={
            "public": "Volatility's bootstrap mean rises in every industry, much as in the paper, "
            "but every band holds zero. "
            "The fitted system's own response is near zero, so that mean comes largely from refitting.",
            "bundled": "The bundled industries have one to five firms each, and most of their bands hold zero.",
        },
    ),
)
