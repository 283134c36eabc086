"""The likelihoods on the days where our m is not the authors'."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.window_check import m_differences
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    frames = job.read_all()
    days = m_differences(frames["returns"]["returns"], frames["volatility"], frames["authors"], settings)
    job.write("days", days)
    job.write("table", days)


run(main)
