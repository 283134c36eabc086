"""The specifications of one window."""

from macrofin.pipeline.claims_job import published_numbers
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.robustness import window_evidence
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings).model_copy(update={"window": int(job.wildcards.minutes)})
    context = Context(settings, **job.params.context)
    job.write("evidence", window_evidence(job.read_all(), context, published_numbers(job)))


run(main)
