"""The study's tables. Each builder also files its numbers under the published keys."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrofin.exhibits.table import Table, number, star_count, star_note
from macrofin.exhibits.values import Values
from macrofin.models.affine.parameters import LOWEST_ROOT
from macrofin.studies.term_premia.data.currencies import CURRENCIES, advanced, emerging
from macrofin.studies.term_premia.data.panels import REPORTED, Curves
from macrofin.studies.term_premia.data.policy_surprises import PURCHASES_BEGIN, SURPRISES
from macrofin.studies.term_premia.estimation.decomposition import FAILED, OUTCOMES, YIELDS_ONLY
from macrofin.studies.term_premia.estimation.regressions import DRIVER_TABLES
from macrofin.studies.term_premia.exhibits.premium_checks import against_the_paper

Frames = Mapping[str, pd.DataFrame]
Inputs = Sequence[str]
STAR_LEVELS = (0.05, 0.01, 0.001)  # what the paper's stars mean, whatever its notes say


class _Fact(NamedTuple):
    """A row under the coefficients of a regression."""

    label: str
    statistic: str
    digits: int
    published: str = ""  # the paper's label, if it has the row


_FACTS = (
    _Fact("Lags", "lags", 0, published="Lags"),
    _Fact("Countries", "n_groups", 0, published="No. Countries"),
    _Fact("Observations", "n", 0, published="Observations"),
    _Fact("Within R²", "r2_within", 2, published="R2"),
    _Fact("Pesaran's CD", "cd", 1),
    _Fact("Its p-value", "cd_p", 3),
    _Fact("Mean absolute correlation", "mean_correlation", 2),
)
_PUBLISHED_PARTS = {
    "expected_short_rate": "Expected Short Rate",
    "term_premium": "Term Premium",
    "credit_risk": "Credit Risk Compensation",
}


def surprise_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    statistics = {"Mean": "mean", "S.D.": "sd", "Min.": "min", "Max.": "max", "Obs.": "n"}
    table = Table(list(statistics), notes=["In basis points, on announcement days; asset purchases from October 2008."])
    for name, label in SURPRISES.items():
        own = frames["surprises"][name]
        if name == "asset_purchase":
            own = own.loc[PURCHASES_BEGIN:]
        rests_on = ["surprises"] if name == "target" else inputs
        table.panel(label)
        for text, key, chosen in (
            ("Absolute values", "(abs. values)", own.abs()),
            ("Positive", "> 0", own[own > 0]),
            ("Negative", "< 0", own[own < 0]),
        ):
            moments = [chosen.mean(), chosen.std(), chosen.min(), chosen.max()]
            table.add(text, [*moments, number(len(chosen), 0)], 1)
            for (column, statistic), value in zip(statistics.items(), [*moments, len(chosen)], strict=True):
                values.add(("Table 1", f"{label.title()} Surprises {key}", column, statistic), value, rests_on)
    values.add(("Text", "FOMC announcements", "2000-01 to 2019-03", "n"), len(frames["surprises"]), ["surprises"])
    return table


def _moments_table(
    exhibit: str, panels: Mapping[str, pd.DataFrame], values: Values, inputs: Inputs, note: str
) -> Table:
    table = Table(list(REPORTED.values()), notes=[f"In percent, pooled over countries and month-ends. {note}"])
    for heading, pooled in panels.items():
        pooled = pooled.reindex(columns=list(REPORTED))
        table.panel(heading)
        for label, statistic, row in (("Mean", "mean", pooled.mean()), ("Standard deviation", "sd", pooled.std())):
            table.add(label, row, 1, statistic)
            for tenor, value in row.items():
                values.add((exhibit, heading, REPORTED[tenor], statistic), value, inputs)
    return table


def curve_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    curves = Curves(frames["curves"])
    groups = {"Emerging Markets": emerging(curves.codes), "Advanced Economies": advanced(curves.codes)}
    panels = {}
    for label, curve in (("Nominal", "LCNOM"), ("Synthetic", "LCSYNT")):
        for group, codes in groups.items():
            if codes:
                by_country = [curves.monthly(curves.balanced(curve, code)) for code in codes]
                panels[f"{label}, {group}"] = pd.concat(by_country)
    return _moments_table("Table 2", panels, values, inputs, "A blank tenor is not in the data.")


def parts_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    curves = Curves(frames["curves"])
    parts = curves.monthly(frames["daily"])
    parts = parts[parts.index.get_level_values("currency").isin(emerging(curves.codes))]
    panels = {label: parts[name].unstack("tenor") for name, label in _PUBLISHED_PARTS.items()}
    return _moments_table(
        "Table 3", panels, values, inputs, "Credit risk is floored at zero, so the parts need not add up."
    )


def regression_table(frames: Frames, values: Values, inputs: Inputs, exhibit: str) -> Table:
    rows = frames["regressions"].query("exhibit == @exhibit")
    columns = list(rows["column"].unique())
    found = rows.pivot(index=["row", "statistic"], columns="column", values="value")[columns]
    table = Table(columns)
    for name in rows["row"][rows["row"] != "model"].unique():
        table.add_estimates(name, found.loc[name, "coef"], found.loc[name, "se"], found.loc[name, "p"], 2, STAR_LEVELS)
        for column, own in found.loc[name].dropna(axis=1).items():
            values.add((exhibit, name, column, "coef"), own["coef"], inputs)
            values.add((exhibit, name, column, "se"), own["se"], inputs)
            values.add((exhibit, name, column, "stars"), star_count(own["p"], STAR_LEVELS), inputs)
    table.rule()
    for fact in _FACTS:
        by_column = found.loc["model", fact.statistic]
        table.add(fact.label, by_column, fact.digits, fact.statistic)
        if fact.published:
            for column, value in by_column.items():
                values.add((exhibit, fact.published, column, fact.statistic), value, inputs)
    table.notes = [
        "Outcomes in basis points. Country effects; Driscoll-Kraay standard errors in parentheses.",
        star_note(STAR_LEVELS),
    ]
    if exhibit in DRIVER_TABLES:
        table.notes.append(
            "Month-ends. US and policy rates are in basis points, inflation and unemployment in percent."
        )
        if exhibit == "Table 4":
            table.notes.append("As in the printed table, only months before September 2008 enter.")
    else:
        table.notes.append("Quarter-ends. UCSV-Perm is the standard deviation of the permanent shock to inflation.")
        if "GDP Growth" not in found.index:
            table.notes.append("The columns with GDP growth are left out for lack of data.")
        largest_p = found.loc["model", "cd_p"].max()
        values.add(("Text", "Pesaran CD test", "Table B.1 regressions", "p_upper_bound"), largest_p, inputs)
    return table


def fit_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    facts = frames["facts"]
    table = Table(
        ["Method", "First month", "Months", "Surveys", "Fitting error, bp", "State error, bp", "Largest root", "Doubts"]
    )
    for code, row in facts.iterrows():
        table.panel("Emerging markets" if CURRENCIES[code].region else "Advanced economies")
        first = f"{row['first']:%Y-%m}" if pd.notna(row["first"]) else None
        counts = [number(row["months"], 0), number(row["surveys"], 0)]
        errors = [100 * row["rmse"], 100 * row["state_error"]]
        doubts = row.get("doubts", "").replace("root on bound", "bound")
        table.add(
            CURRENCIES[code].name, [row["method"], first, *counts, *errors, number(row["persistence"]), doubts], 1
        )
    table.notes = [
        "The first step is Joslin, Singleton and Zhu's estimator. The root is that of the factors' physical dynamics.",
        f"Doubts: explosive if that root is one or more; bound if a risk-neutral root sits on its limit of {LOWEST_ROOT}.",
    ]
    table.notes += [f"{code}: {problem}" for code, problem in facts.loc[facts["method"] == FAILED, "problem"].items()]
    _add_text_values(frames, values, inputs)
    return table


def _add_text_values(frames: Frames, values: Values, inputs: Inputs) -> None:
    def add(row: str, column: str, statistic: str, value: float) -> None:
        values.add(("Text", row, column, statistic), value, inputs)

    facts = frames["facts"].query("method != @FAILED")
    for group, codes in (("emerging markets", emerging(facts.index)), ("advanced economies", advanced(facts.index))):
        add(group.capitalize(), "", "n", len(codes))
        add("Fitting error", group, "rmse_bp", 100 * facts.loc[codes, "rmse"].mean())
        add("State uncertainty", group, "se_upper_bound_bp", 100 * facts.loc[codes, "state_error"].mean())
    add("Survey error", "estimated, country average", "sd_bp", 100 * facts["free_survey_error"].mean())
    parts = frames["monthly"].xs(10.0, level="tenor").loc[emerging(facts.index)]
    means = parts[list(_PUBLISHED_PARTS)].mean()
    for name, mean in means.items():
        add("Share of the 10-year yield", OUTCOMES[name].lower(), "percent", 100 * mean / means.sum())
    spread = parts["nominal"] - parts["observed"]
    add("Credit risk against the Du-Schreger spread", "10Y", "correlation", parts["credit_risk"].corr(spread))
    by_survey = (parts["observed"] - frames["surveys"]["s_10"]).dropna()
    correlation = parts["term_premium"].corr(by_survey) if len(by_survey) > 2 else np.nan
    add("Model against survey-based term premium", "10Y", "correlation", correlation)
    values.add(("Text", "Survey error", "fixed", "sd_bp"), np.nan, inputs, note="This is a setting, not a result.")
    values.add(
        ("Text", "Fitting error as a share of the spread", "emerging markets", "percent"),
        np.nan,
        inputs,
        note="The paper does not define this ratio.",
    )


def premium_check_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    return against_the_paper(frames)


def principal_table(frames: Frames, values: Values, inputs: Inputs) -> Table:
    table = Table(
        ["Percent of variance"], notes=["Principal components of the covariance matrix, on complete month-ends."]
    )
    for (panel, row), share in frames["principal"]["share"].items():
        table.panel(panel)
        table.add(row, [share], 1)
    return table


def fit_notes(facts: pd.DataFrame) -> list[str]:
    """What a reader of any decomposition has to know."""
    remarks = {YIELDS_ONLY: "Without surveys, so fitted to yields alone", FAILED: "The fit FAILED, so left out"}
    notes = []
    for method, text in remarks.items():
        codes = facts.index[facts["method"] == method]
        if len(codes):
            notes.append(f"{text}: {', '.join(codes)}.")
    rejected = [f"{code} {tenors}" for code, tenors in facts["rejected"].items() if tenors]
    if rejected:
        notes.append(f"Forward premia left out as faulty: {', '.join(rejected)}.")
    return notes
