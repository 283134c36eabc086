"""The expanding window after the sample."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.prices import log_returns, read_closes
from macrofin.studies.news.data.coverage import span_between
from macrofin.studies.news.estimation.later import continued_returns, later_volatility
from macrofin.studies.news.settings import Volatility


def main(job: Job) -> None:
    settings = job.settings_as(Volatility)
    later = 100 * log_returns(read_closes(job.source("later_prices")))
    returns = continued_returns(job.read("returns")["returns"], later)
    fits = later_volatility(returns, settings, span_between(**job.params.span), job.progress)
    job.write("fits", fits)
    job.write("series", fits[["variance", "tau", "h", "m"]])


run(main)
