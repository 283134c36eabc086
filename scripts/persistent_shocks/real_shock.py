"""Simulations driven by the military news series."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import shock_of
from macrofin.studies.persistent_shocks.settings import Simulation
from macrofin.studies.persistent_shocks.simulation.process import real_shock_curves


def main(job: Job) -> None:
    settings = job.settings_as(Simulation)
    news = shock_of("spending", job.read("spending"), [None, None])
    job.write("curves", real_shock_curves(news, settings, job.progress))


run(main)
