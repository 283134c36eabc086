"""Simulated predictor files."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.simulation.predictors import write_predictors


def main(job: Job) -> None:
    write_predictors(job.output_paths(), job.settings)


run(main)
