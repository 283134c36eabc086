"""Simulated announcements and minute bars."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.settings import NewsSettings
from macrofin.studies.news.simulation.market import write_market


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    write_market(job.output_paths(), job.read("volatility"), settings)


run(main)
