"""Figure 2, and our series against the authors'."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.exhibits.volatility import BUILDERS


def main(job: Job) -> None:
    frames = job.read_all()
    publish_all(job, lambda name: BUILDERS[name](frames, job.settings))


run(main)
