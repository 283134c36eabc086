"""The regression stage's numbers under the keys of the published ones."""

from itertools import permutations

import pandas as pd

from macrofin.exhibits.values import Values
from macrofin.studies.news.data.surprises import percentile
from macrofin.studies.news.data.variables import PREDICTORS
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.specifications import bars_input
from macrofin.studies.news.exhibits.descriptives import daily_series, slow_series
from macrofin.studies.news.exhibits.results import Results

# The published values are the log's, with seven digits. Stata keeps variables in single precision and stops
# iterating early, so a regression matches to the three decimals of the paper's tables, a moment to five digits.
TABLE_TOLERANCE = 5e-4
MOMENT_TOLERANCE = 1e-5


def _add_moments(values: Values, key: tuple[str, str, str], series: pd.Series, inputs: tuple[str, ...]) -> None:
    values.add((*key, "n"), series.count(), inputs)
    moments = {"mean": series.mean(), "sd": series.std(), "min": series.min(), "max": series.max()}
    for statistic, value in moments.items():
        values.add((*key, statistic), value, inputs, MOMENT_TOLERANCE * max(abs(value), series.std()))


def add_predictor_values(values: Values, daily: pd.DataFrame, context: Context) -> None:
    inputs = context.variables.inputs
    for name in PREDICTORS.keys() & set(daily):
        _add_moments(values, ("Log predictors", name, "before standardising"), daily[name], inputs(name))
    monthly, quarterly = slow_series(daily, context)
    tables = {"Table A.3": daily_series(daily, context), "Table A.4 monthly": monthly, "Table A.4 quarterly": quarterly}
    for exhibit, series in tables.items():
        correlations = series.corr()
        present = series.notna()
        for first, second in permutations(series, 2):
            both_present = present[first] & present[second]
            values.add((exhibit, first, second, "corr"), correlations.at[first, second], inputs(first, second))
            values.add((exhibit, first, second, "n"), both_present.sum(), inputs(first, second))


def published_values(results: Results) -> pd.DataFrame:
    values = Values()
    context = results.context
    add_predictor_values(values, results.daily, context)
    sample = ("announcements", bars_input("futures", context.has))
    for code, rows in results.surprises.groupby("release"):
        _add_moments(values, ("Log surprises", code, "winsorised"), rows["clipped"], ("announcements",))
        values.add(("Table 1", code, "releases", "n"), len(results.release_rows(code)), sample)
        on_release_days = results.release_rows(code, whole_days=True)["sqrt_tau"]
        for percent in (10, 90):
            level = float(results.annualised(percentile(on_release_days, percent)))
            key = ("Text annualised sqrt_tau", code, "release days", f"p{percent}")
            values.add(key, level, sample + context.variables.inputs("tau"), MOMENT_TOLERANCE * level)
    for spec in context.specs:
        note = f"Estimated without one predictor: {results.labels[spec.lacking]}." if spec.lacking else ""
        for (row, statistic), value in results.estimates(spec).items():
            tolerance = float("nan") if statistic == "n" else TABLE_TOLERANCE
            # A published test of equality may name either side first.
            swapped = " = ".join(reversed(row.split(" = ")))
            for spelling in {row, swapped}:
                key = (spec.exhibit, spelling, str(spec.column), statistic)
                values.add(key, value, context.inputs(spec), tolerance, comparable=not spec.lacking, note=note)
    return values.frame().sort_values(["exhibit", "row", "column", "statistic"], ignore_index=True)
