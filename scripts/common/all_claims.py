"""The tests of every study's claims in one file."""

from pathlib import Path

from macrofin.exhibits.claim_files import write_all_claims
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    write_all_claims(Path(job.output.claims), [Path(path) for path in job.input.claims])


run(main)
