"""Write the README's tables and picture from a finished `make public`: python tools/summarise_results.py [results/public]"""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

from macrofin.exhibits import comparison
from macrofin.exhibits.claim_files import count_verdicts
from macrofin.exhibits.figure_files import use_style
from macrofin.exhibits.report_claims import read_claims
from macrofin.exhibits.rounding import decimals_for, with_interval
from macrofin.exhibits.style import BLACK, BLUE, GREY, VERMILION
from macrofin.files import write_text
from macrofin.pipeline.plan import STUDIES
from macrofin.provenance import SCORED

ROOT = Path(__file__).resolve().parents[1]
PICTURE = "docs/claims.png"
START = "<!-- Written by tools/summarise_results.py -->"
END = "<!-- End of what it writes -->"


def table(heads: list[str], rows: list[list[str]]) -> list[str]:
    return [f"| {' | '.join(cells)} |" for cells in [heads, ["---"] * len(heads), *rows]]


def first_number(tests: pd.DataFrame) -> str:
    first = tests.iloc[0]
    decimals = decimals_for([first["value"], first["published"]])
    ours = with_interval(first["value"], first["low"], first["high"], decimals)
    paper = with_interval(first["published"], first["published_low"], first["published_high"], decimals)
    return f"{first['test']}: {ours}; the paper: {paper or 'no number'}"


def claim_rows(tests: dict[str, pd.DataFrame]) -> list[list[str]]:
    rows = []
    for study in STUDIES:
        verdicts = tests[study.name].groupby("claim", sort=False)["verdict"].first()
        counts = ", ".join(f"{word}: {count}" for word, count in count_verdicts(verdicts).items())
        claim = f"{study.claims[0].text}: **{verdicts.iloc[0]}**"
        name = f"[`{study.name}`](docs/{study.name}.md), {study.citation}"
        rows.append([name, counts, claim, first_number(tests[study.name])])
    return rows


def number_rows(results: Path) -> list[list[str]]:
    rows = []
    for study in STUDIES:
        numbers = pd.read_csv(results / study.name / "comparison.csv")
        estimates = numbers[numbers["statistic"].isin(comparison.ESTIMATES)]
        cells = [f"`{study.name}`", f"{len(numbers):,} ({len(estimates):,})"]
        for verdict in comparison.VERDICTS:
            cells.append(f"{(numbers['verdict'] == verdict).sum():,} ({(estimates['verdict'] == verdict).sum():,})")
        rows.append(cells)
    return rows


def draw(axes: Axes, tests: pd.DataFrame) -> None:
    places = pd.Series(range(len(tests)), tests.index)
    ours = tests[["value", "low", "high"]].div(tests["published"], axis="index")
    paper = tests[["published_low", "published_high"]].div(tests["published"], axis="index")
    axes.hlines(places + 0.17, paper["published_low"], paper["published_high"], color=VERMILION, label="The paper")
    axes.hlines(places - 0.17, ours["low"], ours["high"], color=BLUE, label="Public data")
    axes.plot(ours["value"], places - 0.17, "o", color=BLUE, markersize=2.5)
    axes.axvline(0, color=BLACK, linewidth=0.6)
    axes.axvline(1, color=GREY, linewidth=0.6, zorder=0)
    axes.set_yticks(places, tests["claim"] + " " + tests["test"], size=6.5)
    axes.set_ylim(len(tests) - 0.4, -0.6)
    axes.margins(x=0.03)


def write_picture(tests: dict[str, pd.DataFrame], path: Path) -> None:
    """Every test for which both sides have an interval, so that none is picked."""
    use_style()
    with_both = {name: rows.dropna(subset=["low", "published_low"]) for name, rows in tests.items()}
    left = {name: rows for name, rows in with_both.items() if name == STUDIES[0].name}
    right = {name: rows for name, rows in with_both.items() if name not in left and len(rows)}
    figure = plt.figure(figsize=(8.6, 5.4), layout="constrained")
    for column, studies in zip(figure.subfigures(1, 2), (left, right), strict=True):
        heights = [len(rows) + 0.5 for rows in studies.values()]
        grid = column.subplots(len(studies), height_ratios=heights, squeeze=False)
        for axes, (name, rows) in zip(grid.flat, studies.items(), strict=True):
            draw(axes, rows)
            axes.set_title(name, loc="left", weight="bold", pad=2)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    figure.supxlabel("Estimate and interval, divided by the paper's estimate")
    figure.savefig(path)
    plt.close(figure)


def summarise(results: Path, root: Path) -> None:
    claims = {study.name: read_claims(results / study.name / "claims.csv") for study in STUDIES}
    tests = {name: rows[rows["test_verdict"] != ""] for name, rows in claims.items()}
    if not all(rows["data"].isin(SCORED).any() for rows in tests.values()):
        sys.exit(f"{results} has a study without real data. Run `make public` first.")
    lines = [START, ""]
    lines += table(["Study", "Claims by verdict", "First claim", "Its first number"], claim_rows(tests))
    lines += [
        "",
        f"![Each test for which both we and the paper have an interval, scaled by the paper's estimate]({PICTURE})",
    ]
    lines += ["", "Every published number, and in brackets the point estimates among them:", ""]
    lines += table(["Study", "Published", *map(str.capitalize, comparison.VERDICTS)], number_rows(results))
    lines += ["", END]
    write_picture(tests, root / PICTURE)
    readme = (root / "README.md").read_text(encoding="utf-8")
    written = re.compile(f"{re.escape(START)}.*{re.escape(END)}", re.DOTALL)
    write_text(root / "README.md", written.sub(lambda _: "\n".join(lines), readme))


if __name__ == "__main__":
    summarise(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "results" / "public", ROOT)
