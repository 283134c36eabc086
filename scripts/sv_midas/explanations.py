"""One market's forecast scores under each explanation of the published gains."""

from macrofin.pipeline.claims_job import published_numbers
from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.exhibits.forecast_gains import explanation_scores
from macrofin.studies.sv_midas.exhibits.paper import Paper
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.settings import SvMidasSettings


def main(job: Job) -> None:
    results = Results(job.read, job.settings_as(SvMidasSettings), job.params.origins)
    paper = Paper(published_numbers(job))
    job.write("scores", explanation_scores(results, paper, results.markets[job.wildcards.market]))


run(main)
