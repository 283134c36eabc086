"""The specifications of the curves that have one lag order."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.robustness import specifications
from macrofin.studies.firm_panel.settings import FirmPanelSettings


def main(job: Job) -> None:
    settings = job.settings_as(FirmPanelSettings)
    job.write("evidence", specifications(job.read_all(), settings, int(job.wildcards.part)))


run(main)
