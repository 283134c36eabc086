"""The inputs and exhibits of the SV-MIDAS study."""

from collections.abc import Iterator, Mapping
from typing import Any

from macrofin.errors import ConfigError
from macrofin.provenance import SUBSTITUTE
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Bundled, Exhibit, Input, Public, Study, curve, numbered
from macrofin.studies.sv_midas.claims import CLAIMS, PAPER_MARKETS
from macrofin.studies.sv_midas.exhibits.overview import OVERVIEW
from macrofin.studies.sv_midas.settings import SvMidasSettings
from macrofin.studies.sv_midas.specifications import REALISED, markets

_PAPER_TABLES = {"SH": "Table 3", "SP500": "Table 4"}
_CHECKED_BY_TESTS = "A known answer for the sampler, not a result of the paper. The tests check it."


def _public(file: str, credit: str, **options: Any) -> Public:
    return Public(file, credit, SUBSTITUTE, options)


def _fred_md(column: str, credit: str = "FRED-MD") -> Bundled:
    return Bundled("us_macro_monthly.csv", credit, options={"columns": {"value": column}})


# The paper has no replication package, so the licensed data set has the public files too.
_FILES: dict[str, tuple[Bundled | None, Public]] = {
    "SH_prices": (None, _public("shanghai_netease_gbk.csv", "NetEase")),
    "SH_Lead": (None, _public("oecd_cli.csv", "OECD", where={"LOCATION": "CHN"})),
    "SH_M1": (None, _public("china_money_tushare.csv", "People's Bank of China", columns={"value": "m1"})),
    "SH_CPI": (None, _public("china_cpi_yoy_tushare.csv", "National Bureau of Statistics")),
    "SP500_prices": (Bundled("sp500_daily.csv", "great-tables"), _public("sp500_yahoo.csv", "Yahoo")),
    "SP500_Lead": (
        _fred_md("PERMIT", "FRED-MD's building permits as a stand-in"),
        _public("oecd_cli.csv", "OECD", where={"LOCATION": "USA"}),
    ),
    "SP500_M1": (_fred_md("M1SL"), _public("fred_md_2019.csv", "FRED-MD", columns={"value": "M1SL"})),
    "SP500_CPI": (_fred_md("CPIAUCSL"), _public("us_cpi_fred.csv", "FRED")),
}


@accepts_mappings
def inputs(settings: SvMidasSettings) -> dict[str, Input]:
    drivers = {name: entry.label or name for name, entry in settings.drivers.items() if entry}
    for name in drivers:
        if name in REALISED or name == "prices":
            raise ConfigError(f"'sv_midas.drivers.{name}': that name is taken. Choose another.")
    found = {}
    for market, entry in settings.markets.items():
        if entry is None:
            continue
        for name, label in ({"prices": "daily prices"} | drivers).items():
            bundled, public = _FILES.get(f"{market}_{name}", (None, None))
            found[f"{market}_{name}"] = Input(f"{label} for {entry.label or market}", bundled, public, public)
    return found


def _exhibits(settings: SvMidasSettings, origins: Mapping[str, str]) -> Iterator[Exhibit]:
    present = markets(settings, origins.__contains__).values()
    every = tuple(inputs(settings))
    prices = tuple(market.prices for market in present) or every[:1]
    macro: list[str] = []
    for market in present:
        macro += [f"{market.name}_{driver}" for driver in market.macro]
    if not macro:
        # Table 5 then needs a series that is absent, so that it is skipped with the reason.
        absent = [name for name in every if name not in origins and not name.endswith("_prices")]
        macro = absent[:1]
    yield numbered("Figure 1", "Returns and drivers", "fits", *prices, uses=every)
    yield numbered("Table 1", "The normal mixture for the SV models", "fits")
    yield numbered("Table 2", "The normal mixture for the models with leverage", "fits")
    for name, entry in settings.markets.items():
        if not entry:
            continue
        title = f"SV and SV-MIDAS on realised measures: {entry.label or name}"
        if name in _PAPER_TABLES:
            yield numbered(_PAPER_TABLES[name], title, "fits", f"{name}_prices")
        else:
            yield Exhibit(f"table_realised_{name}", "", title, "fits", (f"{name}_prices",))
    yield numbered("Figure 2", "Conditional and long-term volatility", "fits", *prices)
    if macro:
        yield numbered("Table 5", "SV-MIDAS on macroeconomic volatility", "fits", *prices, *macro)
    yield numbered("Table 6", "ASV-MIDAS: the models with leverage", "fits", *prices, uses=every)
    yield numbered("Table 7", "Out-of-sample forecast losses", "forecasts", *prices, uses=every)
    yield numbered("Table 8", "Diebold-Mariano tests", "forecasts", *prices, uses=every)
    yield Exhibit("figure_lag_weights", "", "Weights of the driver's lags", "fits", prices, every)
    yield Exhibit("table_diagnostics", "", "Convergence of the chains", "fits", prices, every)
    # The claims are about the paper's markets. Without either, these exhibits are skipped with the reason.
    tested = tuple(market.prices for market in present if market.name in PAPER_MARKETS)
    if not tested:
        tested = tuple(f"{name}_prices" for name in PAPER_MARKETS if f"{name}_prices" in every)
    if tested:
        yield curve("S1", *tested, uses=every)
        yield curve("S3", *tested, uses=every)
        title = "Which comparisons give forecast gains like the published ones"
        yield Exhibit("table_forecast_gains", "", title, "robustness_forecasts", tested, every, on_request=True)


@accepts_mappings
def exhibits(settings: SvMidasSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    return list(_exhibits(settings, origins))


SV_MIDAS = Study(
    "sv_midas",
    "Mixed-frequency stochastic volatility",
    "Shang and Zheng (2021)",
    inputs,
    exhibits,
    scored_stages=("fits", "forecasts"),
    never_compared={
        "KSC 1998": _CHECKED_BY_TESTS,
        "stochvol EUR/USD": _CHECKED_BY_TESTS,
        "QML Sterling": "A known answer for the Kalman filter, not a result of the paper. The tests check it.",
        "stochvol speed": "Run times of other software on another machine. See the benchmarks.",
    },
    settings=SvMidasSettings,
    reader="macrofin.studies.sv_midas.data.reading:read_input",
    overview=OVERVIEW,
    position=3,
    claims=CLAIMS,
    random_files=(
        "tables/table_[!12]*",
        "figures/figure_[!1]*",
        "forecasts.csv",
        "robustness.csv",
        "claims.csv",
        "comparison.csv",
    ),
)
