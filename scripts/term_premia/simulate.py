"""Simulated vendor files."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.settings import TermPremiaSettings
from macrofin.studies.term_premia.simulation.files import write_inputs


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    write_inputs(job.output_paths(), job.params.currencies, settings.seed)


run(main)
