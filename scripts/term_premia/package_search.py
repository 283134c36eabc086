"""One country's premia from the search of the author's package."""

import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import emerging_model
from macrofin.studies.term_premia.estimation.package_search import premia_at
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    code = job.wildcards.currency
    model = emerging_model(Curves(job.read("curves")), job.read("surveys"), code, settings.survey_error)
    premia = premia_at(model, job.read("ends").loc[code], settings.seed)
    job.write("premia", pd.concat({code: premia}, names=["currency"]))


run(main)
