"""The tables that need no bootstrap."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.exhibits.published import estimate_values
from macrofin.studies.firm_panel.exhibits.tables import BUILDERS, sample_note
from macrofin.studies.firm_panel.settings import FirmPanelSettings


def main(job: Job) -> None:
    settings = job.settings_as(FirmPanelSettings)
    frames = job.read_all()
    publish_all(job, lambda name: BUILDERS[name](frames, settings), [sample_note(frames, settings)])
    job.write("numbers", estimate_values(frames, settings))


run(main)
