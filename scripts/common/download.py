"""Give the project its copy of one public file, or of a set."""

from macrofin.pipeline.cache import Cache
from macrofin.pipeline.fetching import place_all
from macrofin.pipeline.job import Job, run
from macrofin.pipeline.remote import Remote


def main(job: Job) -> None:
    remotes = [Remote(**entry) for entry in job.params.remotes]
    place_all(remotes, Cache(**job.params.cache))


run(main)
