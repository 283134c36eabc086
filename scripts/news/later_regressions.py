"""The headline regression after the sample, over all years, and in rolling windows."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.later import LongSample


def main(job: Job) -> None:
    years = LongSample(job.read_all(), job.settings, job.params.sample, job.params.later)
    job.write("spans", years.by_span())
    job.write("rolling", years.rolling(job.settings["window_years"]))
    job.write("volatility", years.volatility.loc[years.whole["start"] :])


run(main)
