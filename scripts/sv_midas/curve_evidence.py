"""The tests of S1 and S3 under every combination of choices."""

from macrofin.pipeline.claims_job import published_numbers
from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.exhibits.evidence import curve_evidence
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.settings import SvMidasSettings


def main(job: Job) -> None:
    results = Results(job.read, job.settings_as(SvMidasSettings), job.params.origins)
    paper = Paper(published_numbers(job))
    job.write("evidence", curve_evidence(results, paper))


run(main)
