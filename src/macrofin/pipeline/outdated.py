"""Setting aside the results that the present settings no longer build."""

from collections.abc import Callable, Iterable
from pathlib import Path

from macrofin.pipeline.study_plan import StudyPlan

_NOT_FOR_READERS = ("work", "simulated", "assembled")


def _written_by_us(folder: Path, recorded: Iterable[Path]) -> set[Path]:
    """Never a file that the user has put there."""
    files = {path for path in recorded if path.is_relative_to(folder)}
    for record in folder.glob("work/exhibits/*.json"):
        for kind, suffixes in (("tables", ("tex", "csv")), ("figures", ("pdf", "png", "csv", "tex"))):
            files.update(folder / kind / f"{record.stem}.{suffix}" for suffix in suffixes)
    return {path for path in files if path.is_file() and path.relative_to(folder).parts[0] not in _NOT_FOR_READERS}


def set_aside(study: StudyPlan, recorded: Iterable[Path], has_a_rule: Callable[[Path], bool]) -> list[Path]:
    """Move them to results/<dataset>/outdated/<study>/, and return where they are."""
    folder = Path(study.folder)
    workbook = folder / "tables" / f"{study.name}.xlsx"  # its rule serves any study, even one without tables
    moved = []
    for path in sorted(_written_by_us(folder, recorded) - set(map(Path, study.targets()))):
        if path == workbook or not has_a_rule(path):
            target = folder.parent / "outdated" / path.relative_to(folder.parent)
            target.parent.mkdir(parents=True, exist_ok=True)
            moved.append(path.replace(target))
    return moved
