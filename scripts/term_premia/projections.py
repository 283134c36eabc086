"""One family of responses to US policy surprises."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.spillovers import project_family
from macrofin.studies.term_premia.settings import Projections


def main(job: Job) -> None:
    settings = job.settings_as(Projections)
    job.write("responses", project_family(job.read_all(), job.wildcards.family, settings, job.progress))


run(main)
