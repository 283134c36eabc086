"""The expanding-window GARCH and GJR-GARCH forecasts."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.garch import garch_forecasts


def main(job: Job) -> None:
    forecasts = garch_forecasts(job.read("returns")["returns"], job.settings, job.progress)
    job.write("forecasts", forecasts)
    job.write("series", forecasts)


run(main)
