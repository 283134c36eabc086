"""Judge a study's specifications, and draw a curve for each claim."""

from macrofin.exhibits.caption import CURVE_PREFIX
from macrofin.exhibits.claims import curves_table
from macrofin.exhibits.curves import specification_curve
from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    curves = curves_table(job.read("evidence"), job.params.origins)
    publish_all(job, lambda name: specification_curve(curves, name.removeprefix(CURVE_PREFIX).upper()))
    job.write("curves", curves)


run(main)
