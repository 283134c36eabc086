"""Judge the paper's claims."""

from macrofin.pipeline.claims_job import published_numbers, write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.evidence.claim_tests import claim_evidence
from macrofin.studies.term_premia.settings import Projections


def main(job: Job) -> None:
    lagged_change = job.settings_as(Projections).lagged_change
    write_claims(job, claim_evidence(job.read_all(), published_numbers(job), job.params.origins, lagged_change))


run(main)
