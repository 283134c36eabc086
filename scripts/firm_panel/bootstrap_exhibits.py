"""The stability tests and the impulse responses."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.exhibits.bootstrap import FIGURES, Draws
from macrofin.studies.firm_panel.exhibits.published import bootstrap_values
from macrofin.studies.firm_panel.exhibits.tables import sample_note


def main(job: Job) -> None:
    draws = Draws(job.read_all(), job.settings)
    publish_all(
        job,
        lambda name: draws.figure(*FIGURES[name]) if name in FIGURES else draws.stability_table(),
        [sample_note(draws.frames, job.settings)],
    )
    job.write("numbers", bootstrap_values(draws))


run(main)
