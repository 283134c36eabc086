"""The exhibits of the term premia study."""

from collections.abc import Mapping

from macrofin.errors import ConfigError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.catalog import Exhibit, Study, curve, numbered
from macrofin.studies.term_premia.claims import CLAIMS
from macrofin.studies.term_premia.data.currencies import CURRENCIES, SIMULATED_CURRENCIES, emerging
from macrofin.studies.term_premia.data.inputs import input_groups, inputs
from macrofin.studies.term_premia.exhibits.overview import OVERVIEW
from macrofin.studies.term_premia.exhibits.response_layouts import RESPONSE_FIGURES
from macrofin.studies.term_premia.settings import TermPremiaSettings


@accepts_mappings
def chosen_currencies(settings: TermPremiaSettings, dataset: str) -> list[str]:
    wanted = settings.currencies or (SIMULATED_CURRENCIES if dataset == "bundled" else CURRENCIES)
    if len(emerging(wanted)) < 2:
        raise ConfigError("'term_premia.currencies' must have at least two emerging markets.")
    return [code for code in CURRENCIES if code in wanted]


@accepts_mappings
def exhibits(settings: TermPremiaSettings, origins: Mapping[str, str], dataset: str) -> list[Exhibit]:
    groups = input_groups(origins)
    curves = groups["curves"]
    surveys = groups["surveys"]
    macro = groups["macro"]
    dollar = groups["kim_wright"]
    drivers = (*curves, *macro, *dollar, *groups["world"])

    def modelled(label: str, title: str, stage: str, *needs: str) -> Exhibit:
        return numbered(label, title, stage, *dict.fromkeys(curves + needs), uses=surveys)

    responses = []
    for label, layout in RESPONSE_FIGURES.items():
        needs = (*curves, "surprises")
        uses: tuple[str, ...] = ()
        if layout.is_us:
            needs += dollar
        else:
            uses = (*surveys, "macro")
        published = (f"{label}a", f"{label}b")
        responses.append(numbered(label, layout.title, "responses", *needs, uses=uses, published=published))

    title = "Term premia from the search of the author's package"
    search = [
        Exhibit(name, "", title, "search", (*curves, "figure_series"), surveys, on_request=True)
        for name in ("table_package_search", "figure_package_search")
    ]
    forecasts, _ = surveys
    full = ("Table 4 (full sample, October 2021)",)
    return [
        numbered("Table 1", "US monetary policy surprises", "tables", "surprises", *curves),
        numbered("Table 2", "Nominal and synthetic yield curves", "tables", *curves),
        modelled("Table 3", "The three parts of emerging-market yields", "tables"),
        modelled("Table 4", "Drivers of the 10-year yield and its parts, to August 2008", "tables", *drivers),
        Exhibit(
            "table_4_full_sample",
            "",
            "Drivers of the 10-year yield and its parts, full sample",
            "tables",
            drivers,
            surveys,
            full,
        ),
        modelled("Table 5", "Drivers of the 2-year yield and its parts", "tables", *drivers),
        modelled("Table B.1", "Term premia and inflation volatility", "tables", *macro),
        modelled("Table D.1", "Drivers of the 5-year yield and its parts", "tables", *drivers),
        modelled("Table D.2", "Drivers of the 1-year yield and its parts", "tables", *drivers),
        Exhibit("table_fits", "", "The affine model of each country", "tables", curves, surveys),
        Exhibit(
            "table_premium_check",
            "",
            "Our 10-year term premium against the paper's",
            "tables",
            (*curves, "figure_series"),
            surveys,
        ),
        Exhibit("table_principal_components", "", "Principal components", "tables", curves + dollar, surveys),
        modelled("Figure 1", "The three parts of the 10-year yield", "series"),
        numbered("Figure A.1", "Long-term inflation forecasts", "series", forecasts, uses=macro),
        numbered("Figure A.2", "Inflation, its trend and its long-term forecast", "series", *macro, uses=(forecasts,)),
        modelled("Figure B.1", "Expected short rates in the model and in surveys", "series", *surveys),
        modelled("Figure B.2", "Term premia at three tenors", "series"),
        modelled("Figure B.3", "The 10-year term premium", "series"),
        modelled("Figure B.4", "Ten-year credit risk compensation", "series"),
        numbered("Figure C.1", "Rolling correlations of yields", "series", *curves),
        numbered("Figure C.2", "Connectedness of yields by tenor", "series", *curves),
        modelled("Figure C.3", "Connectedness of 10-year yields and their parts", "series"),
        modelled("Figure E.1", "Synthetic yields and survey-implied short rates", "series"),
        modelled("Figure E.2", "Observed and fitted 10-year synthetic yields", "series"),
        *responses,
        Exhibit(
            "figure_e15_samples", "", "Figure E.15 under other samples", "responses", (*curves, "surprises"), ("macro",)
        ),
        *search,
        *(curve(claim, *curves, "surprises", uses=(*surveys, "macro")) for claim in ("T2", "T3")),
    ]


TERM_PREMIA = Study(
    "term_premia",
    "Term premia and credit risk in emerging markets",
    "Solís (2024)",
    inputs,
    exhibits,
    scored_stages=("tables", "responses"),
    data_files=("decompositions.csv", "decompositions_daily.parquet", "responses.csv"),
    required=("zero_curve", "bills", "surprises", "kim_wright_yields", "kim_wright_premia"),
    never_compared={
        "JSZ sample": "A known answer for the model's first step, not a result of the paper. The tests check it."
    },
    settings=TermPremiaSettings,
    reader="macrofin.studies.term_premia.data.reading:read_input",
    overview=OVERVIEW,
    position=5,
    claims=CLAIMS,
)
