"""Judge the paper's claims."""

from macrofin.pipeline.claims_job import published_numbers, write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.evidence import gather


def main(job: Job) -> None:
    write_claims(job, gather(job.read_all(), published_numbers(job)))


run(main)
