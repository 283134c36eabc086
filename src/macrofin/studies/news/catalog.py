"""The inputs and exhibits of the news study."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from macrofin.studies.catalog import Bundled, Exhibit, Input, Licensed, Public, Study, numbered

_CLOSES = Bundled("sp500_daily.csv", "great-tables and skfolio")


def _authors_series(what: str, file: str) -> Input:
    supply = Public(f"authors/{file}", "replication package")
    return Input(what, replace(supply, if_present=True), supply, supply)


def inputs(settings: Mapping[str, Any]) -> dict[str, Input]:
    toolbox = Public("authors/SP500_1971_2023_06_30_ret.xlsx", "MF2-GARCH toolbox")
    closes = Licensed("SPdailyneu.csv", "TickData", "Export daily S&P 500 closes since 1969-08-15 from TickData.")
    return {
        "prices": Input("daily closes", _CLOSES, _CLOSES, closes),
        "toolbox_returns": Input("daily returns", _CLOSES, toolbox, toolbox),
        "authors_volatility": _authors_series(
            "the authors' MF2-GARCH series", "MF2optimalBICChoiceEWMatrix20240326Deltatau.xlsx"
        ),
        "authors_garch": _authors_series("the authors' GARCH series", "GJR_EW.xlsx"),
    }


def exhibits(settings: Mapping[str, Any]) -> list[Exhibit]:
    toolbox = {
        "table_mf2garch": "MF2-GARCH estimates on the full sample",
        "figure_mf2garch_bic": "Choice of the rolling window by BIC",
        "figure_mf2garch_components": "Conditional and long-term volatility on the full sample",
        "figure_mf2garch_news_impact": "News impact curve",
        "figure_mf2garch_forecast": "Volatility forecast from the end of the sample",
        "figure_mf2garch_refit": "Volatility forecast from a turbulent day",
    }
    check = ("prices", "authors_volatility")
    title = "Our expanding-window volatility against the authors'"
    return [
        numbered("Figure 2", "Conditional volatility and its two components", "volatility", "prices"),
        Exhibit("table_volatility_check", "", title, "volatility", check, ("authors_garch",)),
        Exhibit("figure_volatility_check", "", title, "volatility", check),
        *(Exhibit(name, "", title, "toolbox", ("toolbox_returns",)) for name, title in toolbox.items()),
    ]


NEWS = Study(
    "news",
    "Long-term volatility and the stock market's sensitivity to news",
    "Conrad, Schoelkopf and Tushteva (2025)",
    inputs,
    exhibits,
    scored_stages=("toolbox",),
    data_files=("volatility.csv", "garch.csv"),
)
