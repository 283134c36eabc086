"""The package's search against the paper and against maximum likelihood."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.exhibits.premium_checks import search_figure, search_table


def main(job: Job) -> None:
    frames = job.read_all()
    publish_all(job, lambda name: search_table(frames) if name.startswith("table") else search_figure(frames))


run(main)
