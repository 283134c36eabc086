"""Releases with their forecasts."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.announcements import read_announcements


def main(job: Job) -> None:
    job.write("announcements", read_announcements(job.sources("announcements"), job.params.events))


run(main)
