"""One part of the MF2-GARCH expanding window."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.volatility import window_part
from macrofin.studies.news.settings import Volatility


def main(job: Job) -> None:
    settings = job.settings_as(Volatility)
    returns = job.read("returns")["returns"]
    job.write("part", window_part(returns, settings, int(job.wildcards.part), job.progress))


run(main)
