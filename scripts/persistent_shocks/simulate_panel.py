"""A simulated panel of fiscal consolidations."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.simulation.panel import write_consolidations


def main(job: Job) -> None:
    write_consolidations(job.output_paths()["consolidations"][0], job.settings["seed"])


run(main)
