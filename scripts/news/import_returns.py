"""Daily closes to log returns in percent."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.prices import log_returns, read_closes


def main(job: Job) -> None:
    job.write("returns", 100 * log_returns(read_closes(job.source("prices"))).to_frame())


run(main)
