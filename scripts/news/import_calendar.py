"""A further calendar: that of the later years, or of the advance reports on durable goods."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.reading import read_calendar


def main(job: Job) -> None:
    name = job.wildcards.calendar
    job.write("announcements", read_calendar(name, job.sources(name), job.settings))


run(main)
