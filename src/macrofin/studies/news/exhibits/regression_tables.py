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
_ROW_ORDER = ("gamma", "slope", "level", "const")
_DURABLE_GOODS_NOTE = (
    "From December 2015 these durable goods figures are mostly final estimates, which come out with factory orders "
    "and not at the time of the advance report. Those panels repair only that, in Table 2, column 3."
)


def _group_label(group: str, results: Results) -> str:
    if group in _GROUPS:
        return _GROUPS[group]
    if group == "CPI":
        return group
    return results.context.release_labels.get(group, group)


def row_label(row: str, results: Results) -> str:
    """Rows are named const, level:<state>, gamma:<state>:<group> or <term>:<release>."""
    kind, _, subject = row.partition(":")
    if kind == "const":
        return "Constant"
    if kind == "level":
        return f"Level of {results.labels[subject]}"
    if kind == "gamma":
        state, group = subject.split(":")
        label = f"γ: {results.labels[state]}"
        return label if group == "all" else f"{label}, {_group_label(group, results)}"
    return _TERMS[kind].format(results.context.release_labels[subject])


def _test_label(row: str, results: Results) -> str:
    first, second = row.split(" = ")
    if first.startswith("good:"):
        return f"Good = bad: {results.context.release_labels[first.removeprefix('good:')]}"
    _, _, first_group = first.split(":")
    _, _, second_group = second.split(":")
    return f"Equal γ: {_group_label(first_group, results)}, {_group_label(second_group, results)}"


def _place(row: str, codes: list[str]) -> tuple[int, int]:
    """Sorts rows by their kind, and the slopes by their release."""
    kind, _, code = row.partition(":")
    if kind in _TERMS:
        return _ROW_ORDER.index("slope"), codes.index(code)
    return _ROW_ORDER.index(kind), 0


def _add_regressions(table: Table, specs: Sequence[Spec], results: Results, slopes_shown: bool) -> None:
    found = {}
    rows = []
    for spec in specs:
        # A repaired variable shares the row of the one that it repairs.
        estimates = results.estimates(spec).rename(lambda row: row.replace(REPAIRED, ""), level="row")
        found[spec.column] = estimates.to_dict()
        for row in estimates.index.get_level_values("row"):
            if row not in rows:
                rows.append(row)
    codes = list(results.context.releases)

    def across(row: str, statistic: str) -> list[float]:
        return [found.get(column, {}).get((row, statistic), np.nan) for column in range(1, len(table.columns) + 1)]

    tests = [row for row in rows if " = " in row]
    coefficients = [row for row in rows if row != "model" and row not in tests]
    for row in sorted(coefficients, key=lambda row: _place(row, codes)):
        shown = slopes_shown or row.startswith(("gamma:", "level:"))
        label = row_label(row, results)
        table.add_estimates(label, across(row, "coef"), across(row, "se"), across(row, "p"), shown=shown)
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
    first_spec = specs[0]
    notes = results.return_notes(first_spec.market, several_windows=bool(first_spec.minutes))
    notes += [
        "Surprises are standardised and signed so that good news is positive.",
        "A slope is β (1 + Σ γz); σ, √τ, √h and τ are demeaned.",
        f"Newey-West standard errors with {context.settings.newey_west_lags} lags in parentheses.",
    ]
    if any(spec.tests for spec in specs):
        notes.append("P-values of Wald tests in brackets.")
    notes.append(star_note())
    if name in _NOTES:
        notes.append(_NOTES[name])
    if any(spec.lacking for spec in specs):
        notes.append("A panel that lacks a predictor says so in its heading, and is not the paper's regression.")
    if name == "Repaired" and results.durable_goods_repairs():
        notes.append(_DURABLE_GOODS_NOTE)
    lacking = [spec for spec in context.all_specs if spec.table == name and spec not in specs]
    absent = [results.labels[spec.first_state] if name == "Table A.5" else spec.panel for spec in lacking]
    if absent:
        notes.append(f"Left out for lack of data: {', '.join(dict.fromkeys(absent))}.")
    return notes


def _panel_heading(spec: Spec, results: Results) -> str:
    if spec.panel == spec.slot:
        return f"Releases at {spec.slot}"
    heading = _PANELS.get(spec.panel, spec.panel)
    if not spec.lacking:
        return heading
    label = results.labels[spec.lacking.removesuffix("_raw")]
    heading = heading.removesuffix(f", with {label}")
    return f"{heading}, without {label} (no data)"


def _kind(spec: Spec) -> str:
    return "OLS" if spec.interacted or not spec.states else spec.form.capitalize()


def _shows_slopes(spec: Spec) -> bool:
    """Otherwise only the CSV has each release's slopes."""
    if spec.table == "Text":
        return spec.grouping == "all"
    return spec.table not in ("Table 5", "Repaired")


def regression_table(name: str, results: Results) -> Table:
    context = results.context
    specs = [spec for spec in context.specs if spec.table == name]
    if name == "Repaired":
        specs += results.durable_goods_repairs()
    heads: dict[int, Spec] = {}  # the first regression in each column
    for spec in specs:
        heads.setdefault(spec.column, spec)
    table = Table([f"({column})" for column in sorted(heads)], notes=_notes(name, specs, results))
    if name == "Repaired":
        table.columns = ["As published", "Repaired"]
    elif name == "Table A.8":
        table.groups = [(f"{minutes} min each side", 3) for minutes in context.settings.other_windows]
    elif name != "Text":
        kinds = [_kind(heads[column]) for column in sorted(heads)]
        table.groups = [(kind, len(list(run))) for kind, run in groupby(kinds)]
    for _, run in groupby(specs, lambda spec: spec.panel):
        members = list(run)
        first_spec = members[0]
        table.panel(_panel_heading(first_spec, results))
        _add_regressions(table, members, results, _shows_slopes(first_spec))
    return table


def one_predictor_table(results: Results) -> Table:
    """Table A.5, with a row for each regression."""
    specs = [spec for spec in results.context.specs if spec.table == "Table A.5"]
    table = Table(
        ["γ, all but CPI", "γ, CPI", "Observations", "Adjusted R²"], notes=_notes("Table A.5", specs, results)
    )
    for spec in specs:
        found = results.estimates(spec).to_dict()
        gammas = [f"gamma:{spec.first_state}:{group}" for group in ("nonCPI", "CPI")]
        coefs = [found.get((row, "coef"), np.nan) for row in gammas]
        errors = [found.get((row, "se"), np.nan) for row in gammas]
        p_values = [found.get((row, "p"), np.nan) for row in gammas]
        fit = [number(found["model", "n"], 0), found["model", "adj_r2"]]
        blanks = [np.nan] * len(fit)
        table.panel(_PANELS.get(spec.panel, spec.panel))
        table.add_estimates(results.labels[spec.first_state], coefs + fit, errors + blanks, p_values + blanks)
    return table
