"""Correlations, connectedness and principal components."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.comovement import comovement_series, principal_shares


def main(job: Job) -> None:
    frames = job.read_all()
    job.write_all({"comovement": comovement_series(frames, job.settings), "principal": principal_shares(frames)})


run(main)
