"""The table of the explanations of the published forecast gains."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.exhibits.forecast_gains import gains_table


def main(job: Job) -> None:
    publish_all(job, lambda _: gains_table(job.read("scores")))


run(main)
