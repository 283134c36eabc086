"""A simulated panel of fiscal consolidations."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.settings import Simulation
from macrofin.studies.persistent_shocks.simulation.panel import write_consolidations


def main(job: Job) -> None:
    settings = job.settings_as(Simulation)
    (path,) = job.output_paths()["consolidations"]
    write_consolidations(path, settings.seed)


run(main)
