"""One part of the sieve bootstrap."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.estimation import bootstrap_part


def main(job: Job) -> None:
    job.write_all(bootstrap_part(job.read_all(), job.settings, int(job.wildcards.part), job.progress))


run(main)
