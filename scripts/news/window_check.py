"""The likelihoods on the days where our m is not the authors'."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.window_check import m_differences


def main(job: Job) -> None:
    frames = job.read_all()
    days = m_differences(frames["returns"]["returns"], frames["volatility"], frames["authors"], job.settings)
    job.write("days", days)
    job.write("table", days)


run(main)
