"""The body of every rule that writes exhibits. It is apart from `job`, so that restyling reruns no estimate."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from macrofin.exhibits.caption import Caption
from macrofin.exhibits.publish import publish
from macrofin.pipeline.job import Job


def publish_all(job: Job, build: Callable[[str], Any], notes: Sequence[str] = ()) -> None:
    """Write each exhibit of the job's stage; `build` makes one from its name, and `notes` go under all of them."""
    if any(name.startswith("figure") for name in job.params.captions):
        from macrofin.exhibits.figure_files import use_style

        use_style()
    exhibits = Path(job.output.records[0]).parent  # <study>/work/exhibits
    folder = exhibits.parent.parent
    for name in job.progress(job.params.captions):
        exhibit = build(name)
        exhibit.notes = [*exhibit.notes, *notes]
        publish(exhibit, Caption(**job.params.captions[name]), folder)
