"""The monthly and quarterly panel regressions."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.regressions import run_regressions
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    frames = job.read_all()
    job.write("regressions", run_regressions(frames, settings, drivers="world" in frames))


run(main)
