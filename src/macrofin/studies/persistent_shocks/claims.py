"""What the paper concludes. Its text was not available, so the claims follow from its title, README and method."""

from macrofin.studies.catalog import Claim

CLAIMS = (
    Claim(
        "P1",
        "Many published shocks are serially correlated",
        "The Ljung-Box test at 40 lags rejects for more than half of the eight shocks.",
        ("table_1",),
        reconstructed=True,
    ),
    Claim(
        "P2",
        "Projections include a shock's persistence, distributed lags do not, and leads reconcile them",
        "In the simulation, each of the three lies within 0.02 of its closed form at every horizon.",
        ("figure_1", "figure_2"),
        reconstructed=True,
    ),
    Claim(
        "P3",
        "It matters for fiscal policy",
        "The responses of output and of spending to military news, cumulated over 8 quarters, are smaller with leads.",
        ("figure_3",),
        reconstructed=True,
    ),
    Claim(
        "P4",
        "It does not matter for a shock that is not persistent",
        "The response to tax changes with leads lies inside the 95% band of the one without, at every horizon.",
        ("figure_c3",),
        reconstructed=True,
    ),
)
