"""Judge the paper's claims."""

from macrofin.pipeline.claims_job import published_numbers, write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.exhibits.evidence import claims_evidence
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.settings import SvMidasSettings


def main(job: Job) -> None:
    results = Results(job.read, job.settings_as(SvMidasSettings), job.params.origins)
    paper = Paper(published_numbers(job))
    write_claims(job, claims_evidence(results, paper))
    job.write("monte_carlo", results.monte_carlo_errors())


run(main)
