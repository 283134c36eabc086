"""Responses to fiscal consolidations or to tax changes."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.fiscal import consolidation_curves, tax_curves
from macrofin.studies.persistent_shocks.shock_series import tax_variables


def main(job: Job) -> None:
    if job.wildcards.name == "taxes":
        job.write("curves", tax_curves(tax_variables(job.read("imported")), job.settings))
    else:
        job.write("curves", consolidation_curves(job.read("imported"), job.settings))


run(main)
