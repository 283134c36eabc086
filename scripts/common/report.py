"""One page with the scorecard, every exhibit and the provenance of the run."""

from pathlib import Path

from macrofin.pipeline.job import Job, run
from macrofin.pipeline.reporting import write_report


def main(job: Job) -> None:
    write_report(Path(job.output.page), job.params.studies, job.params.records)


run(main)
