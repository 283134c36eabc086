"""The study in the words of the report."""

from macrofin.studies.catalog import Overview

OVERVIEW = Overview(
    question="Does a slow component, driven by monthly realised or macroeconomic volatility, improve the fit and the "
    "forecasts of a stochastic volatility model?",
    key_numbers={
        "S&P 500: persistence of basic SV": ("Table 4", "phi", "SP500 BSV", "posterior_mean"),
        "Persistence with a slow component from the range": (
            "Table 4",
            "phi_tilde",
            "SP500 SV-MIDAS(2)-RG",
            "posterior_mean",
        ),
        "Slope of that component": ("Table 4", "theta", "SP500 SV-MIDAS(2)-RG", "posterior_mean"),
        "Leverage": ("Table 6", "rho", "SP500 ASV-MIDAS(2)-RG", "posterior_mean"),
    },
    key_exhibits=("figure_2",),
    slips=(
        "As printed, equation 11 gives lag weights that rise, while the text says that they decay. Decaying "
        "weights are used.",
        "Equation 22 takes the sign of the wrong variable, and equations 32 and 34 lack a minus sign. Corrected.",
        "The paper counts 5,216 days for the S&P 500; its window has 5,412. All are used.",
        "Without leverage the posterior can have a second mode, with a negative slope. The chains visit both, so a"
        " posterior mean can lie far from the published one; read it with the probability of θ > 0.",
    ),
)
