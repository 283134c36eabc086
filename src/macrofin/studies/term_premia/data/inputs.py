"""The files of the term premia study under each data set."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePosixPath

from macrofin.provenance import SUBSTITUTE
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Assembled, Input, Licensed, Public, PublicSet, Simulated
from macrofin.studies.term_premia.settings import TermPremiaSettings

_PACKAGE = "It is in the author's package (pavelsolis/EMyields on GitHub); its values need a {} licence."
_RECIPES = "macrofin.studies.term_premia.data.assembly"
_SPF_FILES = [f"SPF/Mean_{name}_Level.xlsx" for name in ("TBILL", "BILL10", "CPI5YR", "CPI10")]
_TENORS = (1, 2, 5, 10)


def _vendor(what: str, files: tuple[str, ...], vendor: str) -> Input:
    return Input(what, Simulated(files), None, Licensed(files, vendor, _PACKAGE.format(vendor)))


def _shipped(what: str, publisher: str, *files: str) -> Input:
    supply = Public(tuple(f"author_real/{file}" for file in files), publisher)
    names = [PurePosixPath(file).name for file in files]
    simulated = tuple(name + "x" if name.endswith(".xls") else name for name in names)  # workbooks are written as xlsx
    return Input(what, Simulated(simulated), supply, supply)


def _federal(what: str, file: str, public: str) -> Input:
    how = "It is in the author's package; the Federal Reserve Board's own CSV will do as well."
    return Input(
        what,
        Simulated(file),
        Public(public, "Federal Reserve Board", SUBSTITUTE),
        Licensed(file, "Federal Reserve Board", how),
    )


def _kim_wright(what: str, prefix: str, public: Assembled) -> Input:
    files = tuple(f"{prefix}{tenor}" for tenor in _TENORS)
    own = Licensed(files, "FRED", "Download this daily series from FRED; any suffix will do.")
    return Input(what, Simulated(tuple(f"{file}.csv" for file in files)), public, own)


_FIGURES = Assembled(
    "author_figures/monthly_series.parquet",
    f"{_RECIPES}:figure_series",
    ("author_figures/wnCPI.eps", "author_figures/ny_dcmp.eps"),
    "read from its figures",
)
_CIP: dict[str, Assembled | Public] = {
    "figures": Assembled(
        "cip/du_im_schreger_2018.parquet",
        f"{_RECIPES}:cip_panel",
        (PublicSet("cip/figures", "Du, Im and Schreger"),),
        "Du, Im and Schreger",
    ),
    "v4": Public("cip/cip_dataset_v4.csv", "Du, Im and Schreger, version 4", SUBSTITUTE),
}
_DAILY_YIELDS = Assembled(
    "us/kim_wright_fitted_daily.parquet", f"{_RECIPES}:kim_wright_daily", ("us/YC_US.rda",), "a later vintage"
)
_PREMIA = Assembled(
    "us/kim_wright_monthly.parquet",
    f"{_RECIPES}:kim_wright_monthly",
    ("us/Data_Macro_US_monthly.rda",),
    "with monthly averages at one year",
    beside=tuple(f"us/THREEFYTP{tenor}.csv" for tenor in (2, 5, 10)),
)
_MACRO = Assembled(
    "author_2019/macro_monthly.csv",
    f"{_RECIPES}:monthly_macro",
    ("author_2019/importable_paneltp.dta",),
    "2019 vintage",
)


@accepts_mappings
def inputs(settings: TermPremiaSettings) -> dict[str, Input]:
    conventions = Licensed("AE_EM_Curves_Tickers.xlsx", "replication package", "", if_present=True)
    return {
        "quotes": _vendor(
            "swap and bond quotes", ("AE_EM_Curves_Data.xlsx", "EM_Currencies_Data.xlsx"), "Bloomberg and Datastream"
        ),
        "conventions": Input("quoting conventions", None, None, conventions),
        "cip": Input("forward premia and yield differentials", None, _CIP[settings.cip_version], None),
        "zero_curve": _federal("US zero curve", "US_Yield_Curve_Data.xlsx", "us/FED-SVENY.csv"),
        "bills": _federal("US bill rates", "US_H15_Data.xlsx", "us/FRB_H15.csv"),
        "kim_wright_yields": _kim_wright("Kim-Wright yields", "THREEFY", _DAILY_YIELDS),
        "kim_wright_premia": _kim_wright("Kim-Wright premia", "THREEFYTP", _PREMIA),
        "surprises": _shipped("FOMC surprises", "replication package", "Asset_Prices_ID_Data.xls"),
        "consensus": _vendor("inflation forecasts", ("CE_Forecasts.xlsx",), "Consensus Economics"),
        "figure_series": Input("the paper's forecasts and premia", None, _FIGURES, replace(_FIGURES, if_present=True)),
        "spf": _shipped("US real rates", "SPF", *_SPF_FILES),
        "macro": _vendor("macro series", ("Macro_Vars_Tickers.xlsx", "Macro_Vars_Data.xlsx"), "Bloomberg"),
        "monthly_macro": Input("monthly macro series", None, _MACRO, None),
        "vix": Input("VIX", None, Public("us/vix-daily.csv", "Cboe"), None),
        "policy_rates": _shipped("policy rates", "BIS", "BIS_CB_Policy_Rates.xlsx"),
        "epu_us": _shipped("US policy uncertainty", "Baker, Bloom and Davis", "EPU/EPU_Index_USD.csv"),
        "epu_global": _shipped("global policy uncertainty", "Davis", "EPU/EPU_Index_GBL.xlsx"),
        "production": _shipped("world production", "Baumeister and Hamilton", "Global_IP_Index.xlsx"),
    }


def input_groups(origins: Mapping[str, str]) -> dict[str, tuple[str, ...]]:
    """The inputs behind each step. Where two can serve, the paper's kind comes first."""

    def either(first: str, second: str) -> str:
        return second if second in origins and first not in origins else first

    macro = either("macro", "monthly_macro")
    vix = "vix" if macro == "monthly_macro" or "vix" in origins else "macro"
    return {
        "curves": (either("quotes", "cip"), "zero_curve", "bills"),
        "surveys": (either("consensus", "figure_series"), "spf"),
        "macro": (macro,),
        "kim_wright": ("kim_wright_yields", "kim_wright_premia"),
        "world": (vix, "policy_rates", "epu_us", "epu_global", "production"),
    }
