"""Responses to military news, and multipliers."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import spending_variables
from macrofin.studies.persistent_shocks.estimation.spending import one_step_multipliers, spending_curves


def main(job: Job) -> None:
    data = spending_variables(job.read("spending"), job.settings["slack_threshold"])
    job.write("curves", spending_curves(data, job.settings))
    job.write("multipliers", one_step_multipliers(data, job.settings))


run(main)
