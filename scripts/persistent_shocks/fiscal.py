"""Responses to fiscal consolidations or to tax changes."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import tax_variables
from macrofin.studies.persistent_shocks.estimation.fiscal import consolidation_curves, tax_curves
from macrofin.studies.persistent_shocks.settings import Consolidations, Taxes


def main(job: Job) -> None:
    if job.wildcards.name == "taxes":
        job.write("curves", tax_curves(tax_variables(job.read("imported")), job.settings_as(Taxes)))
    else:
        job.write("curves", consolidation_curves(job.read("imported"), job.settings_as(Consolidations)))


run(main)
