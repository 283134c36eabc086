"""One page with the scorecard, every exhibit and the provenance of the run."""

from dataclasses import asdict
from pathlib import Path

from macrofin.exhibits.report import render_report
from macrofin.files import write_text
from macrofin.pipeline.job import Job, run
from macrofin.pipeline.overviews import OVERVIEWS


def main(job: Job) -> None:
    studies = {
        name: inventory | {"records": job.params.records[name]} | (asdict(OVERVIEWS[name]) if name in OVERVIEWS else {})
        for name, inventory in job.params.studies.items()
        if job.params.records[name]
    }
    write_text(job.output.page, render_report(Path(job.output.page).parent, studies))


run(main)
