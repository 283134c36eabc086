"""One family of responses to US policy surprises."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.spillovers import project_family


def main(job: Job) -> None:
    job.write("responses", project_family(job.read_all(), job.wildcards.family, job.settings, job.progress))


run(main)
