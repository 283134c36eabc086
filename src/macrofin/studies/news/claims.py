"""What the paper concludes. The claims come from its abstract and tables; its text was not available."""

from macrofin.studies.catalog import Claim

CLAIMS = (
    Claim(
        "N1",
        "Good news about the economy lifts stocks within minutes",
        "In column 1 of Table 2, β is positive for each of the nine releases.",
        ("table_2",),
        {
            "public": "On the free calendar and SPY, the slope of factory orders is positive but not significant. Its "
            "interval includes the paper's estimate; whether the shorter sample or the other data explain it is not "
            "established."
        },
    ),
    Claim(
        "N2",
        "The response is larger when long-term volatility is high",
        "In column 3 of Table 2, γ is positive.",
        ("table_2", "figure_3"),
    ),
    Claim(
        "N3",
        "It is the long-term component that matters",
        "In Table 2, column 3 has a higher adjusted R² than columns 2 and 4, and γ on √τ is positive in column 5.",
        ("table_2",),
    ),
    Claim(
        "N4",
        "This holds for real activity, investment and forward-looking releases",
        "In column 1 of Table 3, γ is positive for each of the three groups.",
        ("table_3",),
    ),
    Claim(
        "N5",
        "Bad news moves stocks more than good news",
        "In column 1 of Table 4, the mean over releases of β⁻ − β⁺ is positive, and so is ψ.",
        ("table_4",),
    ),
    Claim(
        "N6",
        "Other predictors do not displace it",
        "In column 1 of each panel of Table 5, γ on √τ is positive for the releases other than the CPI.",
        ("table_5",),
        {
            "public": "Two panels cannot be tested, since no public series was found for Eurodollar futures or TYVIX. "
            "Estimated without those predictors, they too have a positive and significant γ."
        },
    ),
    Claim(
        "N7",
        "European stocks behave alike",
        "In column 1 of Table A.13, γ is positive.",
        ("table_a13",),
        {
            "public": "Hourly DAX returns from 2013 stand in for ten-minute Euro Stoxx returns, and give a wide "
            "interval. Hourly S&P 500 returns of those years show no significant effect either, so these data say "
            "little about the claim."
        },
    ),
)
