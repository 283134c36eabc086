"""One part of the MF2-GARCH expanding window."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.volatility import window_part


def main(job: Job) -> None:
    returns = job.read("returns")["returns"]
    job.write("part", window_part(returns, job.settings, int(job.wildcards.part), job.progress))


run(main)
