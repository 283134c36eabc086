"""Figure 2, and our series against the authors'."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.exhibits.volatility import BUILDERS
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    frames = job.read_all()
    publish_all(job, lambda name: BUILDERS[name](frames, settings))


run(main)
