"""Serial-correlation tests and correlograms of the shocks."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.estimation.persistence import describe_shocks


def main(job: Job) -> None:
    job.write_all(describe_shocks(job.read_all(), job.settings))


run(main)
