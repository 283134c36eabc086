"""The conclusions of Solís (2024), and the rule by which each is judged."""

from macrofin.studies.catalog import Claim

CLAIMS = (
    Claim(
        "T1",
        "Credit risk is a material part of local yields",
        "The mean 10-year credit risk, before the floor at zero, is positive.",
        ("table_3", "figure_1", "figure_b4"),
    ),
    Claim(
        "T2",
        "Markets expect emerging central banks to follow the Fed",
        "Over days 15 to 45, the 2-year expected short rate falls after each of the three kinds of easing.",
        ("figure_2", "figure_3", "figure_5"),
        {
            "public": "On the public data all three responses have the paper's sign, but each interval just includes zero. "
            "The paper's own bands include zero on most of these days."
        },
    ),
    Claim(
        "T3",
        "Unconventional easing lowers long term premia",
        "Over days 15 to 45, the 10-year premium falls after forward guidance from October 2008, and after asset purchases.",
        ("figure_4", "figure_5"),
        {
            "public": "On the public data both responses have the paper's sign but are smaller, and their intervals "
            "include zero. So do the paper's own bands on most of these days. Why ours are smaller is not established."
        },
    ),
    Claim(
        "T4",
        "US easing reprices credit risk",
        "Over days 15 to 45, 10-year credit risk rises after a target easing, and after forward guidance from October 2008.",
        ("figure_2", "figure_4"),
        {
            "public": "On the public data both responses have the paper's sign but are smaller, and their intervals "
            "include zero, only just for forward guidance. The cause is not established."
        },
    ),
    Claim(
        "T5",
        "The US premium reaches premia at the long end and expected rates at the short end",
        "The 10-year premium rises with the US premium, in the published and full samples; so does the 2-year expected rate.",
        ("table_4", "table_4_full_sample", "table_5"),
    ),
)
