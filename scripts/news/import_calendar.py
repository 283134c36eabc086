"""A further calendar: that of the later years, or of the advance reports on durable goods."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.reading import read_calendar
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    name = job.wildcards.calendar
    job.write("announcements", read_calendar(name, job.sources(name), settings))


run(main)
