"""Simulated vendor files."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.simulation.files import write_inputs


def main(job: Job) -> None:
    write_inputs(job.output_paths(), job.settings["currencies"], job.settings["seed"])


run(main)
