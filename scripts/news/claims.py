"""Test the paper's claims."""

from macrofin.pipeline.claims_job import published_numbers, write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.claim_fits import Fits
from macrofin.studies.news.estimation.claim_tests import all_tests
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    context = Context(job.settings_as(NewsSettings), **job.params.context)
    write_claims(job, all_tests(Fits(job.read("data"), context), published_numbers(job)))


run(main)
