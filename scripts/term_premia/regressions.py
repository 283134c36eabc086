"""The monthly and quarterly panel regressions."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.regressions import run_regressions


def main(job: Job) -> None:
    frames = job.read_all()
    job.write("regressions", run_regressions(frames, job.settings, drivers="world" in frames))


run(main)
