"""Tables 2-7 and 9-11, the eigenvalues, the robustness runs and the screening."""

from itertools import product

import pandas as pd

from macrofin.exhibits.table import Table, number, star_count, star_note
from macrofin.models.regression.inference import p_values
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.panel import MACRO_LABELS
from macrofin.studies.firm_panel.data.screening import FINDINGS
from macrofin.studies.firm_panel.estimation import BASELINE, ONE_SECTOR, Frames
from macrofin.studies.firm_panel.settings import FirmPanelSettings, Tests

EQUATIONS = {"return": "Return equation", "volatility": "Volatility equation"}


@accepts_mappings
def sample_note(frames: Frames, settings: FirmPanelSettings) -> str:
    months = frames["returns"].index
    measure = "logs" if settings.volatility == "log" else "levels"
    return f"{len(frames['firms'])} firms, {months[0]:%Y-%m} to {months[-1]:%Y-%m}; volatility in {measure}."


def _mean_group_table(columns: list[str]) -> Table:
    note = "Means of the firms' coefficients, with t-ratios from their dispersion in parentheses."
    return Table(columns, notes=[note, star_note()])


def _add_means(table: Table, label: str, rows: pd.DataFrame, *more: float) -> None:
    """`more` are further cells, which have no t-ratio under them."""
    stars = [star_count(p) for p in p_values(rows["t"].to_numpy())]
    starred = [number(mean, 3, count) for mean, count in zip(rows["mean"], stars, strict=True)]
    table.add(label, [*starred, *more], statistic="mean_group")
    t_ratios = [number(t, 2, brackets="()") for t in rows["t"]]
    blanks = [None] * len(more)
    table.add(label, [*t_ratios, *blanks], statistic="t_ratio", continues=True)


def _add_lags(table: Table, effects: pd.DataFrame, sources: list[str]) -> None:
    for lag in sorted(effects.loc[sources].index.unique("lag")):
        _add_means(table, f"Lag {lag}", effects.reindex([(source, lag) for source in sources]))


def industry_counts(frames: Frames) -> pd.DataFrame:
    firms = frames["firms"]
    groups = firms.assign(weight=firms["weight"] / firms["weight"].sum()).groupby("industry", sort=False)
    return groups.agg(
        sector=("sector", lambda own: ", ".join(dict.fromkeys(own))), firms=("weight", "size"), weight=("weight", "sum")
    )


@accepts_mappings
def sectors_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    table = Table(["Sector", "Firms", "Weight"], "Industry", notes=["Weights are shares among the firms in use."])
    for industry, row in industry_counts(frames).iterrows():
        table.add(industry, [row["sector"], number(row["firms"], 0), row["weight"]], 2)
    return table


@accepts_mappings
def factors_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    factors = frames["factors"]
    table = Table(
        ["Return", "Volatility"],
        "Criterion",
        notes=[f"Bai-Ng criteria on standardised series, with at most {factors.loc['limit'].max()} factors."],
    )
    for criterion, row in factors.drop("limit").iterrows():
        table.add(criterion, row, 0)
    return table


def cross_effects_table(frames: Frames, equation: str) -> Table:
    other = "volatility" if equation == "return" else "return"
    table = _mean_group_table([f"Market {other}", f"Firm {other}"])
    _add_lags(table, frames["effects"].sort_index().loc[BASELINE, equation], ["market", "firm"])
    table.notes.insert(
        0,
        f"Given the firm's {other} in the same month. The market effect sums over the sectors.",
    )
    return table


@accepts_mappings
def sector_effects_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    sectors = [f"sector {name}" for name in sorted(set(frames["firms"]["sector"]))]
    table = _mean_group_table([name.replace("sector", "Sector", 1) for name in sectors])
    headings = {
        "return": "Sector volatility in the return equation",
        "volatility": "Sector return in the volatility equation",
    }
    for equation, heading in headings.items():
        table.panel(heading)
        _add_lags(table, frames["effects"].sort_index().loc[BASELINE, equation], sectors)
    return table


@accepts_mappings
def long_run_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    table = _mean_group_table(["Mean group", "Mean if significant", "Fraction significant"])
    labels = {"mu": "Long-run mean μ", "lambda": "Sum of own lags λ"} | MACRO_LABELS
    for (equation, effect), row in frames["long_run"].loc[BASELINE].iterrows():
        table.panel(EQUATIONS[equation])
        _add_means(table, labels[effect], row.to_frame().T, row["among"], row["fraction"])
    table.notes.append(
        f"Significant: a delta-method t-ratio, with {settings.newey_west_lags} Newey-West lags, beyond 1.645."
    )
    return table


@accepts_mappings
def correlations_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    found = frames["correlations"].unstack("variant").reindex(industry_counts(frames).index)
    found = found[list(product(EQUATIONS, (BASELINE, ONE_SECTOR)))]
    table = Table(2 * ["All sectors", "One sector"], "Industry", [(name, 2) for name in EQUATIONS.values()])
    for industry, row in found.iterrows():
        table.add(industry, row, 2)
    table.rule()
    table.add("Average", found.mean(), 2)
    table.notes = [
        "Mean correlation of the residuals over the pairs of firms in an industry; blank if it has one firm."
    ]
    return table


@accepts_mappings
def lag_fractions(frames: Frames, tests: Tests) -> pd.DataFrame:
    chosen = frames["lag_choice"]
    fractions = pd.crosstab(chosen["p"], chosen["q"], normalize=True)
    return fractions.reindex(
        index=range(1, tests.most_lags + 1), columns=range(1, tests.most_common_lags + 1), fill_value=0.0
    )


@accepts_mappings
def lag_choice_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    fractions = lag_fractions(frames, settings.tests)
    table = Table(
        [f"q = {q}" for q in fractions],
        notes=["By the multivariate AIC on a common sample. p counts own lags, q those of the common variables."],
    )
    for p, row in fractions.iterrows():
        table.add(f"p = {p}", row)
    return table


@accepts_mappings
def serial_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    tests = settings.tests
    size = f"{100 * tests.size:g}%"
    note = f"Breusch-Godfrey F tests of {tests.serial_lags} lags at {size}, with p = {settings.lags}."
    table = Table([f"q = {q}" for q in frames["serial"].index], notes=[note])
    for equation, label in EQUATIONS.items():
        table.add(label, frames["serial"][equation])
    return table


def extreme_roots(frames: Frames) -> dict[str, pd.DataFrame]:
    """Of a conjugate pair, only one."""
    roots = frames["eigenvalues"].query("imaginary >= 0")
    return {"largest modulus": roots.nlargest(3, "modulus"), "largest imaginary part": roots.nlargest(3, "imaginary")}


@accepts_mappings
def eigenvalues_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    table = Table(
        ["Real part", "Imaginary part", "Modulus"], notes=["The solved system is stable if every modulus is below one."]
    )
    for heading, roots in extreme_roots(frames).items():
        table.panel(heading.capitalize())
        for rank, row in enumerate(roots.to_numpy(), 1):
            table.add(str(rank), row)
    return table


@accepts_mappings
def robustness_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    table = _mean_group_table(list(frames["effects"].index.unique("variant")))
    lags = (0, 1) if settings.common_lags else (0,)
    for equation, other in (("return", "volatility"), ("volatility", "return")):
        table.panel(EQUATIONS[equation])
        own_lags = frames["long_run"].xs((equation, "lambda"), level=["equation", "effect"])
        _add_means(table, "Sum of own lags", own_lags)
        for source, lag in product(("market", "firm"), lags):
            effects = frames["effects"].xs((equation, source, lag), level=["equation", "source", "lag"])
            _add_means(table, f"{source.capitalize()} {other}, lag {lag}", effects)
    table.notes.append("The paper's equations have log volatility, but its numbers are those of levels.")
    if not {"Log volatility", "Volatility in levels"} & set(table.columns):
        table.notes.append("Some firm-months have no price change, so the run in logs is left out.")
    if "October 1987 dummy" not in table.columns:
        table.notes.append("October 1987 is outside the sample, so the run with its dummy is left out.")
    return table


def _action(findings: pd.DataFrame) -> str:
    if findings.empty:
        return ""
    return "dropped" if findings["drops_firm"].all() else "flagged"


@accepts_mappings
def screening_table(frames: Frames, settings: FirmPanelSettings) -> Table:
    table = Table(
        ["Findings", "Firms", "Action"],
        notes=["No price is changed. screening.csv lists every finding with its firm and date."],
    )
    for finding, label in FINDINGS.items():
        rows = frames["screening"][frames["screening"]["finding"] == finding]
        table.add(label, [len(rows), rows["ticker"].nunique(), _action(rows)], 0)
    table.rule()
    table.add("In the panel", [None, len(frames["firms"]), None], 0)
    return table


BUILDERS = {
    "table_2": sectors_table,
    "table_3": factors_table,
    "table_4": lambda frames, _: cross_effects_table(frames, "return"),
    "table_5": lambda frames, _: cross_effects_table(frames, "volatility"),
    "table_6": sector_effects_table,
    "table_7": long_run_table,
    "table_9": correlations_table,
    "table_10": lag_choice_table,
    "table_11": serial_table,
    "table_eigenvalues": eigenvalues_table,
    "table_robustness": robustness_table,
    "table_screening": screening_table,
}
