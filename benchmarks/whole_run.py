"""The default run from cold, against the first release's."""

from pathlib import Path

import pandas as pd

from benchmarks.release import RELEASE, copies, side_by_side
from benchmarks.timing import show, show_ratio


def exhibits(results: Path) -> set[Path]:
    return {path.relative_to(results) for path in [*results.glob("*/tables/*.csv"), *results.glob("*/figures/*.pdf")]}


def forecast_seconds(results: Path) -> float:
    logs = results.glob("logs/sv_midas/forecast_SP500_*.tsv")
    return sum(pd.read_csv(path, sep="\t")["s"].iloc[0] for path in logs)


def effective_draws(results: Path) -> pd.Series:
    """Of each model's slowest parameter."""
    files = results.glob("sv_midas/work/SP500/*/posterior.parquet")
    return pd.Series({path.parent.name: pd.read_parquet(path)["ess"].min() for path in files})


def main() -> None:
    with copies() as folders:
        commands = [["-m", "macrofin", "run", "--cores", "1"], ["-m", "snakemake", "--cores", "1"]]
        (ours, _), (theirs, _) = side_by_side(folders, commands)
        present, release = (folder / "results" / "bundled" for folder in folders)
        show_ratio(f"the default run, against {RELEASE}", ours, theirs, 2)
        show_ratio("daily SV refits, against its monthly ones", forecast_seconds(present), forecast_seconds(release), 1)
        lost = exhibits(release) - exhibits(present)
        show(f"exhibits lost, of its {len(exhibits(release))}", str(len(lost)), not lost, "none")
        shares = effective_draws(present) / effective_draws(release)
        figure = f"{shares.min():.2f} to {shares.max():.2f}"
        show(f"effective draws over its, in {len(shares)} SV fits", figure, shares.min() >= 1, "at least 1")


if __name__ == "__main__":
    main()
