"""Simulated announcements and minute bars."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.simulation.market import write_market


def main(job: Job) -> None:
    write_market(job.output_paths(), job.read("volatility"), job.settings)


run(main)
