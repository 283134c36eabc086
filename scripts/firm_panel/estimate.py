"""The firm equations, their tests and the robustness runs."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.estimation import estimate_all


def main(job: Job) -> None:
    job.write_all(estimate_all(job.read_all(), job.settings))


run(main)
