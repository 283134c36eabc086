"""The inputs and exhibits of the persistent shocks study."""

from collections.abc import Mapping

from macrofin.provenance import SUBSTITUTE
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import (
    Assembled,
    Bundled,
    Exhibit,
    Input,
    Licensed,
    Public,
    Simulated,
    Study,
    curve,
    numbered,
)
from macrofin.studies.persistent_shocks.claims import CLAIMS
from macrofin.studies.persistent_shocks.exhibits.overview import OVERVIEW
from macrofin.studies.persistent_shocks.settings import PersistentShocksSettings

_HOW = "It is in the paper's replication package (ZBW Journal Data Archive, doi 10.15456/jae.2024364.1002804655)."
_PROCESS = "a process with known responses"
_CLOYNE = Assembled(
    "cloyne_quarterly.csv",
    "macrofin.studies.persistent_shocks.data.assembly:uk_taxes",
    ("CloyneNarrativeDataset.xlsx",),
    "Cloyne's list of measures",
)
PANELS = ("discoveries", "consolidations")


def _packaged(file: str) -> Licensed:
    return Licensed(file, "replication package", _HOW)


@accepts_mappings
def inputs(settings: PersistentShocksSettings) -> dict[str, Input]:
    spending = Public("RZDAT.xlsx", "Ramey and Zubairy")
    shocks = _packaged("Fig_D1_data")
    british = {"sheet": "Shocks_Long", "columns": {"shock": "cloyne"}, "missing": [123456789]}
    return {
        "discoveries": Input(
            "oil discoveries",
            None,
            Public("EsquivelOilDiscoveries_data.csv", "Esquivel", SUBSTITUTE),
            _packaged("ARSdata.dta"),
        ),
        "uk_taxes": Input("UK tax changes", None, _CLOYNE, shocks),
        "uk_monetary": Input(
            "UK monetary shocks", None, Public("CTV_DATA.xlsx", "a later vintage", SUBSTITUTE, british), shocks
        ),
        "us_surprises": Input(
            "US rate surprises",
            None,
            Public("Gertler-Karadi-2015-shocks.xlsx", "Gertler and Karadi", SUBSTITUTE),
            shocks,
        ),
        "consolidations": Input(
            "fiscal consolidations",
            Simulated("GLPdata.dta"),
            Public("04_Leigh_database.dta", "IMF", SUBSTITUTE),
            _packaged("GLPdata.dta"),
        ),
        "spending": Input(
            "spending and military news",
            Bundled("ramey_zubairy_2018.csv", "Ramey and Zubairy, rounded"),
            spending,
            spending,
        ),
        "us_monetary": Input(
            "US monetary shocks",
            None,
            Public("RomerandRomerDataAppendix.xls", "Romer and Romer", options={"sheet": "DATA BY MONTH"}),
            shocks,
        ),
        "taxes": Input(
            "US tax changes",
            Bundled("romer_romer_2010.csv", "Romer and Romer"),
            Public("Romer-RomerFiscalData.xlsx", "Romer and Romer"),
            _packaged("RRdata.xlsx"),
        ),
    }


@accepts_mappings
def exhibits(settings: PersistentShocksSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    shocks = tuple(inputs(settings))
    series = tuple(name for name in shocks if name not in PANELS)
    multipliers = (
        "Ramey-Zubairy 2018 one-step multipliers (news shock, slack)",
        "Ramey-Zubairy 2018 one-step multipliers (news shock, ZLB)",
        "Ramey-Zubairy 2018 one-step multipliers (Blanchard-Perotti shock, slack)",
        "Ramey-Zubairy 2018 one-step multipliers (Blanchard-Perotti shock, ZLB)",
    )
    return [
        numbered("Table 1", "Persistence of published shocks", "persistence", "spending", uses=shocks),
        numbered("Figure 1", "Local projections with and without leads", "simulation", design=_PROCESS),
        numbered("Figure 2", "Distributed lags on the shock and on its innovation", "simulation", design=_PROCESS),
        numbered("Figure 3", "Responses to military news", "applications", "spending"),
        numbered("Figure 4", "The spending multiplier", "applications", "spending"),
        numbered("Figure 5", "Responses to military news by the state of the economy", "applications", "spending"),
        numbered("Figure 6", "The spending multiplier by the state of the economy", "applications", "spending"),
        numbered("Figure 7", "Projections and distributed lags on military news", "applications", "spending"),
        Exhibit(
            "table_multipliers",
            "",
            "Ramey and Zubairy's one-step multipliers",
            "applications",
            ("spending",),
            published=multipliers,
        ),
        numbered("Figure B1", "A projection on the innovation keeps the persistence", "simulation", design=_PROCESS),
        numbered("Figure B2", "The shock as an endogenous and as an exogenous variable", "simulation", design=_PROCESS),
        numbered("Figure B3", "A simulation driven by military news", "simulation", "spending", design=_PROCESS),
        numbered("Figure B4", "Instrumented projections with and without leads", "simulation", design=_PROCESS),
        numbered("Figure C1", "Response of GDP to a fiscal consolidation", "applications", "consolidations"),
        numbered(
            "Figure C2", "Response of the primary balance to a fiscal consolidation", "applications", "consolidations"
        ),
        numbered("Figure C3", "Response of GDP to a tax increase", "applications", "taxes"),
        numbered("Table D1", "Persistence of published shocks at other lags", "persistence", "spending", uses=shocks),
        numbered("Figure D1", "Correlograms of the shocks", "persistence", "spending", uses=series),
        numbered("Figure D2", "The shocks over time", "persistence", "spending", uses=series),
        numbered("Figure D3", "Responses to military news, with 95% bands", "applications", "spending"),
        numbered("Figure D4", "The multiplier by state, with leads of the state", "applications", "spending"),
        curve("P3", "spending"),
    ]


PERSISTENT_SHOCKS = Study(
    "persistent_shocks",
    "Dynamic effects of persistent shocks",
    "Alloza, Gonzalo and Sanz (2024)",
    inputs,
    exhibits,
    scored_stages=("applications",),
    required=("spending",),
    settings=PersistentShocksSettings,
    reader="macrofin.studies.persistent_shocks.data.reading:read_input",
    overview=OVERVIEW,
    position=2,
    claims=CLAIMS,
    random_files=("figures/figure_[12].*", "figures/figure_b*", "claims.csv", "comparison.csv"),
)
