"""Where one run of the search of the author's package ends, with the surveys' error fixed or estimated."""

import pandas as pd

from macrofin.errors import ConvergenceError, DataError
from macrofin.pipeline.job import Job, log, run
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import emerging_model
from macrofin.studies.term_premia.estimation.package_search import search_ends
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    code = job.wildcards.currency
    start = int(job.wildcards.start)
    free_error = job.wildcards.error == "estimated"
    try:
        model = emerging_model(Curves(job.read("curves")), job.read("surveys"), code, settings.survey_error)
        ends = search_ends(model, [start], settings.seed, job.params.rounds, free_error)
    except (ConvergenceError, DataError) as error:
        log.warning("%s is left out of the search. %s", code, error)
        ends = pd.DataFrame()
    job.write("ends", pd.concat({code: ends}, names=["currency"]))


run(main)
