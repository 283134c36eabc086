"""The inputs and exhibits of the firm panel study."""

from collections.abc import Mapping

from macrofin.provenance import SUBSTITUTE
from macrofin.settings.inputs import InputFile
from macrofin.settings.mappings import accepts_mappings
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
    curve,
    names_own_file,
    numbered,
)
from macrofin.studies.firm_panel.claims import CLAIMS
from macrofin.studies.firm_panel.exhibits.overview import OVERVIEW
from macrofin.studies.firm_panel.names import INPUTS
from macrofin.studies.firm_panel.settings import FirmPanelSettings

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
_FIGURES = {
    1: "Industry returns after a market-wide fall in returns",
    2: "Industry volatility after a market-wide fall in returns",
    3: "Macro series after a market-wide fall in returns",
    4: "Industry returns after a market-wide rise in volatility",
    5: "Industry volatility after a market-wide rise in volatility",
    6: "Macro series after a market-wide rise in volatility",
}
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


@accepts_mappings
def sample_for(settings: FirmPanelSettings, dataset: str) -> dict[str, str | None]:
    """What the settings leave open follows the data set, unless the prices are the user's own."""
    override = settings.inputs.get("prices")
    is_the_papers = isinstance(override, InputFile) and override.paper_source
    usual = {} if names_own_file(override) and not is_the_papers else _SAMPLES.get(dataset, {})
    return {"start": settings.sample.start or usual.get("start"), "end": settings.sample.end or usual.get("end")}


@accepts_mappings
def inputs(settings: FirmPanelSettings) -> dict[str, Input]:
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


@accepts_mappings
def exhibits(settings: FirmPanelSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    found = []
    for number, title in _TABLES.items():
        stage = "bootstrap" if number == 8 else "estimates"
        found.append(numbered(f"Table {number}", title, stage, *INPUTS))
    for number, title in _FIGURES.items():
        found.append(numbered(f"Figure {number}", title, "bootstrap", *INPUTS))
    found += [
        Exhibit("table_eigenvalues", "", "Eigenvalues of the solved system", "estimates", INPUTS),
        Exhibit("table_robustness", "", "Headline effects under other specifications", "estimates", INPUTS),
        Exhibit("table_screening", "", "What the screening of prices found", "estimates", ("prices", "firms")),
        curve("F1", *INPUTS),
        curve("F4", *INPUTS),
    ]
    return found


FIRM_PANEL = Study(
    "firm_panel",
    "Firm-level volatility and returns in a panel VAR",
    "Smith and Yamagata (2008)",
    inputs,
    exhibits,
    scored_stages=("estimates", "bootstrap"),
    data_files=("screening.csv", "coefficients.csv"),
    required=INPUTS,
    settings=FirmPanelSettings,
    reader="macrofin.studies.firm_panel.data.reading:read_input",
    overview=OVERVIEW,
    position=4,
    claims=CLAIMS,
    random_files=("tables/table_8.*", "figures/figure_[1-6].*", "claims.csv", "comparison.csv"),
)
