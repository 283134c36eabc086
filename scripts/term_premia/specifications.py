"""The specifications of claims T2 and T3 that share one way of fitting the affine model."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.evidence.specifications import specification_evidence
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    method = job.wildcards.method
    error = job.wildcards.error
    job.write("evidence", specification_evidence(job.read_all(), method, error, settings, job.params.origins))


run(main)
