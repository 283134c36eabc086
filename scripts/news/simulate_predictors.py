"""Simulated predictor files."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.settings import NewsSettings
from macrofin.studies.news.simulation.predictors import write_predictors


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    write_predictors(job.output_paths(), settings)


run(main)
