"""The record from which `macrofin archive` works."""

from pathlib import Path

from macrofin.deposit.record import write_record
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    given = job.params
    results = Path(job.output.record).parent
    write_record(results, Path(given.root), given.all_code, given.settings, given.studies, given.records)


run(main)
