"""Correlations, connectedness and principal components."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.comovement import comovement_series, principal_shares
from macrofin.studies.term_premia.settings import Connectedness


def main(job: Job) -> None:
    settings = job.settings_as(Connectedness)
    frames = job.read_all()
    job.write_all({"comovement": comovement_series(frames, settings), "principal": principal_shares(frames)})


run(main)
