"""Responses to military news, and multipliers."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import spending_variables
from macrofin.studies.persistent_shocks.estimation.spending import one_step_multipliers, spending_curves
from macrofin.studies.persistent_shocks.settings import Spending


def main(job: Job) -> None:
    settings = job.settings_as(Spending)
    data = spending_variables(job.read("spending"), settings.slack_threshold)
    job.write("curves", spending_curves(data, settings))
    job.write("multipliers", one_step_multipliers(data, settings))


run(main)
