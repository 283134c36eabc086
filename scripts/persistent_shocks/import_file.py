"""One shock series, with the outcomes that come with it."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.shock_files import read_shock_file


def main(job: Job) -> None:
    job.write("frame", read_shock_file(job.wildcards.name, job.source(job.wildcards.name)))


run(main)
