"""The firm equations, their tests and the robustness runs."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.estimation import estimate_all
from macrofin.studies.firm_panel.settings import FirmPanelSettings


def main(job: Job) -> None:
    settings = job.settings_as(FirmPanelSettings)
    job.write_all(estimate_all(job.read_all(), settings))


run(main)
