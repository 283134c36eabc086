"""Ten-year term premia against those of the paper's Figure 1: ours, and those of the package's search."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.dates import DateFormatter, YearLocator

from macrofin.exhibits.charts import Chart, legend, line, panels, zero_line
from macrofin.exhibits.table import Table, number
from macrofin.studies.term_premia.data.currencies import CURRENCIES, emerging

Frames = Mapping[str, pd.DataFrame]


def _beside_the_papers(frames: Frames, code: str) -> pd.DataFrame:
    """Columns ours and paper, on the months that both have."""
    ours = frames["monthly"]["term_premium"].xs(code).xs(10.0, level="tenor")
    paper = frames["figures"]["term_premium_10y"].xs(code)
    return pd.concat({"ours": ours.to_period("M"), "paper": paper.to_period("M")}, axis=1).dropna()


def _codes(frames: Frames, *names: str) -> list[str]:
    """The emerging markets that all these frames have."""
    present = [set(frames[name].index.unique("currency")) for name in names]
    return emerging(set.intersection(*present))


def against_the_paper(frames: Frames) -> Table:
    table = Table(["Months", "Correlation", "Mean gap", "Mean absolute gap", "S.d., ours", "S.d., paper"])
    for code in _codes(frames, "monthly", "figures"):
        pair = _beside_the_papers(frames, code)
        gap = pair["ours"] - pair["paper"]
        correlation = pair["ours"].corr(pair["paper"])
        cells = [number(len(pair), 0), correlation, gap.mean(), gap.abs().mean(), *pair.std()]
        table.add(CURRENCIES[code].name, cells, 2)
    table.notes = [
        "Ours less the series in the paper's Figure 1, in percentage points.",
        "Where a series is nearly flat, its correlation says little.",
        "The paper's own two sets of estimates differ by 0.07 to 0.78 on average, by country.",
    ]
    return table


def _searched(frames: Frames, code: str) -> pd.DataFrame:
    """Months × starts."""
    return frames["search"]["term_premium"].xs(code).unstack("start").to_period("M")


def search_table(frames: Frames) -> Table:
    table = Table(
        ["Maximum likelihood", "Median", "Lowest", "Highest", "Spread", "Likelihood gap", "Converged"],
        groups=[("", 1), ("Package's search: correlation", 3), ("", 3)],
    )
    for code in _codes(frames, "monthly", "figures", "search"):
        pair = _beside_the_papers(frames, code)
        premia = _searched(frames, code)
        correlations = premia.corrwith(pair["paper"])
        spread = (premia.max(axis=1) - premia.min(axis=1)).mean()
        runs = frames["search"].xs(code).groupby("start").first()
        gap = runs["loglikelihood"].median() - frames["facts"].at[code, "loglikelihood"]
        cells = [pair["ours"].corr(pair["paper"]), correlations.median(), correlations.min(), correlations.max()]
        cells += [spread, number(gap, 0), f"{runs['converged'].sum()} of {len(runs)}"]
        table.add(CURRENCIES[code].name, cells, 2)
    table.notes = [
        "Correlations of the 10-year premium with the paper's Figure 1. The package's search is a simplex on a",
        "likelihood that charges months without a survey, here from starts that differ by 0.01%. Spread: the highest less",
        "the lowest of their premia, in percentage points, on average over months. Likelihood gap: their median on the",
        "correct log-likelihood less our maximum.",
    ]
    return table


def search_figure(frames: Frames) -> Chart:
    codes = _codes(frames, "monthly", "figures", "search")
    figure, grid = panels(len(codes), 3, 1.35)
    shown = {}
    for axes, code in zip(grid, codes, strict=True):
        premia = _searched(frames, code)
        values = _beside_the_papers(frames, code).assign(
            search=premia.median(axis=1), lowest=premia.min(axis=1), highest=premia.max(axis=1)
        )
        values = values.to_timestamp().rename_axis("date")
        line(axes, values.index, values["ours"], 0, "Maximum likelihood")
        line(axes, values.index, values["search"], 1, "Package's search", (values["lowest"], values["highest"]))
        line(axes, values.index, values["paper"], 6, "Paper", linestyle=":")
        zero_line(axes)
        axes.set_title(CURRENCIES[code].name)
        axes.xaxis.set_major_locator(YearLocator(4))
        axes.xaxis.set_major_formatter(DateFormatter("%Y"))
        shown[code] = values
    figure.supylabel("Ten-year term premium, %")
    legend(figure)
    return Chart(
        figure,
        pd.concat(shown, names=["currency"]),
        ["The search's line is the median of its starts, and the band their range."],
    )
