"""Every estimator on one long simulated sample."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.settings import Simulation
from macrofin.studies.persistent_shocks.simulation.process import simulated_curves


def main(job: Job) -> None:
    settings = job.settings_as(Simulation)
    job.write("curves", simulated_curves(settings))


run(main)
