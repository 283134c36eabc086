"""The specifications with one number of lags."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import spending_variables
from macrofin.studies.persistent_shocks.estimation.robustness import lag_evidence


def main(job: Job) -> None:
    data = spending_variables(job.read("spending"), job.settings["slack_threshold"])
    job.write("evidence", lag_evidence(data, int(job.wildcards.lags)))


run(main)
