"""The regression tables."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from macrofin.exhibits.table import Table, number, star_count, star_note
from macrofin.studies.news.data.variables import REPAIRED
from macrofin.studies.news.estimation.specifications import Spec
from macrofin.studies.news.exhibits.results import Results

_GROUPS = {"real": "real activity", "invest": "investment", "forward": "forward-looking", "nonCPI": "all but CPI"}
_TERMS = {
    "beta": "{}",
    "good": "{}, good news",
    "bad": "{}, bad news",
    "square": "{}, squared",
    "interaction": "{} × √τ",
}
_PANELS = {
    "A": "A. Macroeconomic conditions",
    "B": "B. Financial conditions",
    "C": "C. Uncertainty",
    "C1": "C1. Uncertainty, with MOVE",
    "C2": "C2. Uncertainty, with TYVIX",
    "D": "D. Stock market volatility and risk appetite",
    "sign split": "Good and bad news, without scaling",
    "squares three components": "Squared surprises, with all three components",
    "5y": "Table 5 C1 with the 5-year future",
    "2y": "Table 5 C1 with the 2-year future",
    "all predictors": "All predictors together",
}
_NOTES = {
    "Table A.5": "Each row is a regression with one standardised predictor. All slopes are in estimates.csv.",
    "Table 5": "Predictors other than √τ are standardised. The CSV also has each release's slopes.",
    "Text": "The CSV also has each release's slopes.",
    "Table A.9": "γ is on the variance τ, so it is not on the scale of Tables 2-4. The authors' list lacks some FOMC meetings.",
    "Table A.10": "Column 1 has robust errors without lags. In columns 2-4, γ is on the variance τ.",
    "Table A.11": "Column 1 has robust errors without lags. In columns 2-4, γ is on the variance τ.",
    "Table A.12": "γ is on the variance τ, so it is not on the scale of Tables 2-4.",
    "Repaired": (
        "The paper's volatility on a release day includes that day's close, and its GJR model has no leverage term. "
        "The repair takes the previous trading day's forecasts, a true GJR-GARCH and the last observed risk appetite. "
        "Winsorising and scaling still use the whole sample."
    ),
}
_DURABLE_GOODS_NOTE = (
    "From December 2015 these durable goods figures are mostly final estimates, which come out with factory orders "
    "and not at the time of the advance report. Those panels repair only that, in Table 2, column 3."
)


def _group_label(group: str, results: Results) -> str:
    labels = results.context.release_labels
    return _GROUPS.get(group) or (labels[group] if group in labels and group != "CPI" else group)


def row_label(row: str, results: Results) -> str:
    kind, *parts = row.split(":")
    if kind == "const":
        return "Constant"
    if kind == "level":
        return f"Level of {results.labels[parts[0]]}"
    if kind == "gamma":
        return f"γ: {results.labels[parts[0]]}" + ("" if parts[1] == "all" else f", {_group_label(parts[1], results)}")
    return _TERMS[kind].format(results.context.release_labels[parts[0]])


def _test_label(row: str, results: Results) -> str:
    first, second = (side.split(":") for side in row.split(" = "))
    if first[0] == "good":
        return f"Good = bad: {results.context.release_labels[first[1]]}"
    return f"Equal γ: {_group_label(first[2], results)}, {_group_label(second[2], results)}"


def _add_regressions(table: Table, specs: Sequence[Spec], results: Results, slopes_shown: bool) -> None:
    found = {
        spec.column: results.estimates(spec).rename(lambda row: row.replace(REPAIRED, ""), level=0).to_dict()
        for spec in specs
    }
    rows = list(dict.fromkeys(row for column in found.values() for row, _ in column))
    codes = list(results.context.releases)

    def across(row: str, statistic: str) -> list[float]:
        return [found.get(column, {}).get((row, statistic), np.nan) for column in range(1, len(table.columns) + 1)]

    def place(row: str) -> tuple[int, int]:
        kind, _, code = row.partition(":")
        return (1, codes.index(code)) if kind in _TERMS else ({"gamma": 0, "level": 2, "const": 3}[kind], 0)

    for row in sorted((row for row in rows if row != "model" and " = " not in row), key=place):
        shown = slopes_shown or place(row)[0] in (0, 2)
        coefs, errors, p_values = (across(row, name) for name in ("coef", "se", "p"))
        table.add_estimates(row_label(row, results), coefs, errors, p_values, shown=shown)
    tests = [row for row in rows if " = " in row]
    if tests:
        table.rule()
    for row in tests:
        cells = [number(p, 3, star_count(p), "[]") for p in across(row, "wald_p")]
        table.add(_test_label(row, results), cells, statistic="wald_p")
        table.add(_test_label(row, results), across(row, "wald_f"), statistic="wald_f", shown=False)
    table.rule()
    table.add("Observations", across("model", "n"), 0, "n")
    table.add("Adjusted R²", across("model", "adj_r2"), 3, "adj_r2")


def _notes(name: str, specs: Sequence[Spec], results: Results) -> list[str]:
    context = results.context
    notes = [
        *results.return_notes(specs[0].market, bool(specs[0].minutes)),
        "Surprises are standardised and signed so that good news is positive.",
        "A slope is β (1 + Σ γz); σ, √τ, √h and τ are demeaned.",
        f"Newey-West standard errors with {context.settings.newey_west_lags} lags in parentheses.",
        *["P-values of Wald tests in brackets."] * any(spec.tests for spec in specs),
        star_note(),
        _NOTES.get(name, ""),
    ]
    if any(spec.lacking for spec in specs):
        notes.append("A panel that lacks a predictor says so in its heading, and is not the paper's regression.")
    if name == "Repaired" and results.durable_goods_repairs():
        notes.append(_DURABLE_GOODS_NOTE)
    lacking = [spec for spec in context.all_specs if spec.table == name and spec not in specs]
    if absent := [results.labels[spec.states[0]] if name == "Table A.5" else spec.panel for spec in lacking]:
        notes.append(f"Left out for lack of data: {', '.join(dict.fromkeys(absent))}.")
    return [note for note in notes if note]


def _panel_heading(spec: Spec, results: Results) -> str:
    if spec.panel == spec.slot:
        return f"Releases at {spec.slot}"
    heading = _PANELS.get(spec.panel, spec.panel)
    if not spec.lacking:
        return heading
    label = results.labels[spec.lacking.removesuffix("_raw")]
    return f"{heading.removesuffix(f', with {label}')}, without {label} (no data)"


def regression_table(name: str, results: Results) -> Table:
    context = results.context
    specs = [spec for spec in context.specs if spec.table == name]
    if name == "Repaired":
        specs += results.durable_goods_repairs()
    heads = {spec.column: spec for spec in reversed(specs)}
    table = Table([f"({column})" for column in sorted(heads)], notes=_notes(name, specs, results))
    if name == "Repaired":
        table.columns = ["As published", "Repaired"]
    elif name == "Table A.8":
        table.groups = [(f"{minutes} min each side", 3) for minutes in context.settings.other_windows]
    elif name != "Text":
        kinds = ["OLS" if s.interacted or not s.states else s.form.capitalize() for _, s in sorted(heads.items())]
        table.groups = [(kind, len(list(run))) for kind, run in groupby(kinds)]
    for _, run in groupby(specs, lambda spec: spec.panel):
        members = list(run)
        table.panel(_panel_heading(members[0], results))
        slopes_shown = name not in ("Table 5", "Text", "Repaired") or (members[0].grouping == "all" and name == "Text")
        _add_regressions(table, members, results, slopes_shown)
    return table


def one_predictor_table(results: Results) -> Table:
    """Table A.5, with a row for each regression."""
    specs = [spec for spec in results.context.specs if spec.table == "Table A.5"]
    table = Table(
        ["γ, all but CPI", "γ, CPI", "Observations", "Adjusted R²"], notes=_notes("Table A.5", specs, results)
    )
    for spec in specs:
        found, label = results.estimates(spec).to_dict(), results.labels[spec.states[0]]
        coefs, errors, p_values = (
            [found.get((f"gamma:{spec.states[0]}:{group}", name), np.nan) for group in ("nonCPI", "CPI")]
            for name in ("coef", "se", "p")
        )
        table.panel(_PANELS.get(spec.panel, spec.panel))
        fit = [number(found["model", "n"], 0), found["model", "adj_r2"]]
        table.add_estimates(label, [*coefs, *fit], [*errors, np.nan, np.nan], [*p_values, np.nan, np.nan])
    return table
