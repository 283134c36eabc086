"""What the rules that judge a study's claims share."""

from macrofin.exhibits.claims import claims_table
from macrofin.exhibits.evidence import Evidence, Published
from macrofin.pipeline.job import Job


def published_numbers(job: Job) -> Published:
    return Published(job.params.published["path"])


def write_claims(job: Job, evidence: Evidence) -> None:
    job.write("claims", claims_table(evidence.frame(), job.params.origins, job.params.claims))
