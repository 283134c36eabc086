"""The study's numbers under the keys of the published ones."""

import pandas as pd

from macrofin.exhibits.values import Values
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.estimation import BASELINE, ONE_SECTOR, Frames
from macrofin.studies.firm_panel.exhibits.bootstrap import Draws
from macrofin.studies.firm_panel.exhibits.tables import extreme_roots, industry_counts, lag_fractions
from macrofin.studies.firm_panel.names import INPUTS
from macrofin.studies.firm_panel.settings import FirmPanelSettings

# The first and last month of each mean response that the paper's text reports.
_SPANS = {
    "impact": (0, 0),
    "mean of impact and month 1": (0, 1),
    **{f"month {month}": (month, month) for month in range(1, 8)},
    "mean of months 1-2": (1, 2),
    "mean of months 1-3": (1, 3),
    "mean of months 2-3": (2, 3),
    "mean of months 2-4": (2, 4),
}
# Published statistic -> our column.
_MEANS = {"mean_group": "mean", "t_ratio": "t"}
_LONG_RUN = _MEANS | {"mean_among_significant": "among", "fraction_significant": "fraction"}


def _add_row(values: Values, key: tuple[str, str, str], row: pd.Series, statistics: dict[str, str]) -> None:
    for statistic, name in statistics.items():
        values.add((*key, statistic), row[name], INPUTS)


def _effect_key(equation: str, source: str, lag: int) -> tuple[str, str, str]:
    other = "volatility" if equation == "return" else "return"
    if source.startswith("sector"):
        return "Table 6", f"lag{lag}", f"{equation} equation: {source} {other}"
    table = "Table 4" if equation == "return" else "Table 5"
    return table, f"lag{lag}", f"{source} {other}"


@accepts_mappings
def estimate_values(frames: Frames, settings: FirmPanelSettings) -> pd.DataFrame:
    values = Values()
    for industry, row in industry_counts(frames).iterrows():
        _add_row(values, ("Table 2", industry, "industry"), row, {"firms": "firms", "weight": "weight"})
    for criterion, row in frames["factors"].iterrows():
        for column, name in {"return": "return", "log volatility": "volatility"}.items():
            values.add(("Table 3", criterion, column, "factors"), row[name], INPUTS)
    for (equation, source, lag), row in frames["effects"].loc[BASELINE].iterrows():
        _add_row(values, _effect_key(equation, source, lag), row, _MEANS)
    for (equation, effect), row in frames["long_run"].loc[BASELINE].iterrows():
        _add_row(values, ("Table 7", effect, f"{equation} equation"), row, _LONG_RUN)
    for column, variant in {"four sectors": BASELINE, "one sector": ONE_SECTOR}.items():
        own = frames["correlations"].loc[variant, "return"]
        for industry, value in {**own, "Average": own.mean()}.items():
            values.add(("Table 9", industry, column, "mean_residual_correlation"), value, INPUTS)
    for (p, q), fraction in lag_fractions(frames, settings.tests).stack(future_stack=True).items():
        values.add(("Table 10", f"p={p}", f"q={q}", "fraction"), fraction, INPUTS)
    for (q, equation), fraction in frames["serial"].stack(future_stack=True).items():
        values.add(
            ("Table 11", f"{equation} equation", f"p={settings.lags} q={q}", "fraction_rejected"), fraction, INPUTS
        )
    for heading, roots in extreme_roots(frames).items():
        for rank, (_, row) in enumerate(roots.iterrows(), 1):
            _add_row(values, ("Footnote 18", f"{heading} {rank}", "eigenvalue"), row, {name: name for name in roots})
    return values.frame()


def bootstrap_values(draws: Draws) -> pd.DataFrame:
    values = Values()
    for (equation, test), share in draws.rejected.groupby("equation").mean().stack(future_stack=True).items():
        rejections = round(share * len(draws.rejected) / 2)  # each firm has two equations
        values.add(("Table 8", test, f"{equation} equation", "percent"), 100 * share, INPUTS)
        values.add(("Table 8", test, f"{equation} equation", "rejections"), rejections, INPUTS)
    for (shock, variable), bands in draws.bands.groupby(["shock", "variable"]):
        bands = bands.droplevel(["shock", "variable"])
        means = bands["mean"].unstack("of")
        found = {}
        for span, (first, last) in _SPANS.items():
            if last in means.index:
                over_span = means.loc[first:last].mean()
                found[span] = {**over_span, "industry average": over_span.mean()}
        excludes_zero = bands["lower"] * bands["upper"] > 0
        significant = bands["mean"].where(excludes_zero).groupby("of").mean()
        found["mean of significant months"] = {
            "lowest industry (Utilities)": significant.min(),
            "highest industry": significant.max(),
        }
        for span, row in found.items():
            for name, value in row.items():
                values.add(("Section 5.3", name, f"{shock}: {variable} response; {span}", "percent"), value, INPUTS)
    return values.frame()
