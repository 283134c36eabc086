"""Responses to fiscal consolidations or to tax changes."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import tax_variables
from macrofin.studies.persistent_shocks.estimation.fiscal import consolidation_curves, tax_curves


def main(job: Job) -> None:
    if job.wildcards.name == "taxes":
        job.write("curves", tax_curves(tax_variables(job.read("imported")), job.settings))
    else:
        job.write("curves", consolidation_curves(job.read("imported"), job.settings))


run(main)
