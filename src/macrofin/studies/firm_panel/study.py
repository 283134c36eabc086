"""The inputs and exhibits of the firm panel study."""

from collections.abc import Mapping
from typing import Any

from macrofin.provenance import SUBSTITUTE
from macrofin.studies.catalog import (
    Assembled,
    Bundled,
    Exhibit,
    Input,
    Licensed,
    Manifest,
    Public,
    PublicSet,
    Study,
    names_own_file,
    numbered,
)

_ALL = ("prices", "firms", "macro")
_RECIPES = "macrofin.studies.firm_panel.data.assembly"
_PRICES = Assembled(
    "prices.parquet", f"{_RECIPES}:prices", (Manifest("prices"), PublicSet("prices", "Yahoo")), "Yahoo", recut=True
)
_FIRMS = Assembled(
    "firms.csv",
    f"{_RECIPES}:firms",
    (Manifest("prices"), "raw_samples/constituents_2013.csv"),
    "S&P 500 constituents of 2013",
)
_SAMPLES = {"public": {"start": "1980-04", "end": "2007-04"}, "licensed": {"start": "1973-01", "end": "2007-04"}}
_TABLES = {
    2: "Industries and sectors",
    3: "Number of common factors",
    4: "Effects of market and firm volatility on returns",
    5: "Effects of market and firm returns on volatility",
    6: "Effects of each sector",
    7: "Long-run effects of the macro series",
    8: "Equations in which constant coefficients are rejected",
    9: "Residual correlations within industries",
    10: "Fraction of firms that choose each lag order",
    11: "Fraction of firms with serially correlated errors",
}


def sample_for(settings: Mapping[str, Any], dataset: str) -> dict[str, str | None]:
    """What the settings leave open follows the data set, unless the prices are the user's own."""
    override = settings["inputs"].get("prices")
    own = names_own_file(override) and not (isinstance(override, dict) and override.get("paper_source"))
    usual = {} if own else _SAMPLES.get(dataset, {})
    return {end: month or usual.get(end) for end, month in settings["sample"].items()}


def inputs(settings: Mapping[str, Any]) -> dict[str, Input]:
    macro = Public(("fred_md_2024.csv", "unemploy_fred.csv"), "FRED", SUBSTITUTE)
    how = "docs/firm_panel.md gives the layout; any suffix will do."
    return {
        "prices": Input(
            "daily prices",
            Bundled("us_firms_daily.csv", "skfolio"),
            _PRICES,
            Licensed(
                "prices", "Datastream", f"Export the firms' daily total return indexes since December 1972. {how}"
            ),
            reads_folders=True,
        ),
        "firms": Input(
            "industries and weights",
            Bundled("us_firms.csv", "model-labelled with equal weights"),
            _FIRMS,
            Licensed("firms", "Datastream", f"List each firm's ticker, industry and weight. {how}"),
        ),
        "macro": Input("macro series", Bundled("us_macro_monthly.csv", "FRED"), macro, macro),
    }


def exhibits(settings: Mapping[str, Any], origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    figures = [
        f"{responses} after {shock}"
        for shock in ("a market-wide fall in returns", "a market-wide rise in volatility")
        for responses in ("Industry returns", "Industry volatility", "Macro series")
    ]
    return [
        *(numbered(f"Table {k}", title, "bootstrap" if k == 8 else "estimates", *_ALL) for k, title in _TABLES.items()),
        *(numbered(f"Figure {k}", title, "bootstrap", *_ALL) for k, title in enumerate(figures, 1)),
        Exhibit("table_eigenvalues", "", "Eigenvalues of the solved system", "estimates", _ALL),
        Exhibit("table_robustness", "", "Headline effects under other specifications", "estimates", _ALL),
        Exhibit("table_screening", "", "What the screening of prices found", "estimates", _ALL[:2]),
    ]


FIRM_PANEL = Study(
    "firm_panel",
    "Firm-level volatility and returns in a panel VAR",
    "Smith and Yamagata (2008)",
    inputs,
    exhibits,
    scored_stages=("estimates", "bootstrap"),
    data_files=("screening.csv", "coefficients.csv"),
    required=_ALL,
)
