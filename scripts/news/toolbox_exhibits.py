"""The table and figures of the full-sample MF2-GARCH."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.exhibits.toolbox import BUILDERS, published_values


def main(job: Job) -> None:
    frames = job.read_all()
    publish_all(job, lambda name: BUILDERS[name](frames))
    job.write("numbers", published_values(frames))


run(main)
