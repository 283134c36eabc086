"""The paper's conclusions, and the markets, drivers and choices over which they are tested."""

from itertools import product

from macrofin.studies.catalog import Claim
from macrofin.studies.sv_midas.specifications import Market, Model

PAPER_MARKETS = {"SH": "Shanghai", "SP500": "S&P 500"}
PAPER_YEARS = 2
MACRO_DRIVERS = ("Lead", "M1", "CPI")
ALL_DRIVERS = ("RG", "RV", *MACRO_DRIVERS)
FORECAST_DRIVERS = ("RG", "RV", "Lead", "CPI")  # the paper claims no gain for M1
CURVE_YEARS = {1: "one year", 2: "two years"}

_WIDE_SLOPES = (
    "The slopes are positive, but under half the paper's and with wider intervals. The paper's sampler moves θ in small "
    "steps given h, which can keep it near its start; here h is integrated out. The macro series and the measure of "
    "their volatility are also substitutes, and the two causes are not told apart."
)

CLAIMS = (
    Claim(
        "S1",
        "Macro volatility raises the slow part of stock volatility",
        "In both markets, the 95% interval of θ lies above zero for the leading indicator, M1 and CPI.",
        ("table_5", "figure_curve_s1"),
        causes=dict.fromkeys(("public", "bundled"), _WIDE_SLOPES),
    ),
    Claim(
        "S2",
        "The MIDAS term improves the fit",
        "In both markets, the in-sample rRMSE with two years of lags is below one for each driver.",
        ("table_4", "table_3", "table_5"),
    ),
    Claim(
        "S3",
        "It forecasts significantly better than basic SV",
        "In both markets, the Diebold-Mariano statistic is significantly positive for every driver but M1.",
        ("table_8", "table_7", "figure_curve_s3", "table_forecast_gains"),
        causes={
            "public": "With both models filtered daily, the MIDAS term changes the error by under 3%. A benchmark that "
            "ignores the latest returns gives gains of the published size, but for M1 too, where the paper has a loss. "
            "None of the comparisons tried gives the paper's pattern.",
            "bundled": "With both models filtered daily, the MIDAS term changes the error by under 3%, in either "
            "direction. Building permits stand in for the leading indicator, and they worsen the forecasts.",
        },
    ),
    Claim(
        "S4",
        "The leading indicator forecasts best among macro drivers",
        "In both markets, its forecast rRMSE is below those of M1 and CPI.",
        ("table_7",),
        causes={
            "bundled": "Building permits stand in for the leading indicator. They forecast worse than CPI, and tie with "
            "M1 within simulation error. With the OECD's indicator, in the public data, the claim holds.",
        },
    ),
    Claim(
        "S5",
        "Both markets show leverage, China less",
        "With realised variance as the driver, ρ is below zero in both markets, and higher in Shanghai.",
        ("table_6",),
    ),
)


def _curve_models(market: Market, drivers: tuple[str, ...]) -> list[Model]:
    """The market's data hold no more lags than its longest model needs."""
    years = [count for count in CURVE_YEARS if count <= max(market.lag_years)]
    present = [driver for driver in drivers if driver in market.drivers]
    return [Model(*fields) for fields in product((False, True), present, years)]


def added_fits(market: Market) -> dict[str, Model]:
    """The models of the curve of S1 that the tables do not fit."""
    return {model.name: model for model in _curve_models(market, MACRO_DRIVERS) if model.name not in market.models}


def added_forecasts(market: Market) -> dict[str, Model]:
    """The models of the curve of S3 with which the tables do not forecast."""
    models = _curve_models(market, FORECAST_DRIVERS)
    return {model.name: model for model in models if model not in market.forecast_models}
