"""The expanding-window GARCH and GJR-GARCH forecasts."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.garch import garch_forecasts
from macrofin.studies.news.settings import Volatility


def main(job: Job) -> None:
    settings = job.settings_as(Volatility)
    forecasts = garch_forecasts(job.read("returns")["returns"], settings, job.progress)
    job.write("forecasts", forecasts)
    job.write("series", forecasts)


run(main)
