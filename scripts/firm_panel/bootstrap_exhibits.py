"""The stability tests and the impulse responses."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.exhibits.bootstrap import FIGURES, Draws
from macrofin.studies.firm_panel.exhibits.published import bootstrap_values
from macrofin.studies.firm_panel.exhibits.tables import sample_note
from macrofin.studies.firm_panel.settings import BootstrapSettings


def main(job: Job) -> None:
    settings = job.settings_as(BootstrapSettings)
    draws = Draws(job.read_all(), settings)

    def build(name: str) -> object:
        if name in FIGURES:
            shock, variable = FIGURES[name]
            return draws.figure(shock, variable)
        return draws.stability_table()

    publish_all(job, build, [sample_note(draws.frames, settings)])
    job.write("numbers", bootstrap_values(draws))


run(main)
