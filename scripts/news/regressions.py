"""Every row of the specification table."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.estimation.regressions import estimate_all
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    fits = estimate_all(job.read("data"), Context(settings, **job.params.context), job.read("repairs"))
    job.write_all(fits)
    job.write("table", fits["estimates"])


run(main)
