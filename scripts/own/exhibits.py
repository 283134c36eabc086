"""The table and the figure of one fit on the user's data."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.own.exhibits import estimates_table, series_chart


def main(job: Job) -> None:
    def build(name: str) -> object:
        if name.startswith("table"):
            return estimates_table(job.read("estimates"))
        return series_chart(job.params.model, job.read("series"))

    publish_all(job, build, list(job.read("notes")["note"]))


run(main)
