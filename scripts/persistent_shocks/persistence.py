"""Serial-correlation tests and correlograms of the shocks."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.estimation.persistence import describe_shocks
from macrofin.studies.persistent_shocks.settings import Persistence


def main(job: Job) -> None:
    settings = job.settings_as(Persistence)
    job.write_all(describe_shocks(job.read_all(), settings))


run(main)
