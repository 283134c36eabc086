"""One country's premia from the search of the author's package."""

import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import emerging_model
from macrofin.studies.term_premia.estimation.package_search import package_premia


def main(job: Job) -> None:
    code = job.wildcards.currency
    settings = job.settings
    model = emerging_model(Curves(job.read("curves")), job.read("surveys"), code, settings["survey_error"])
    premia = package_premia(model, settings["starts"], settings["seed"], settings["rounds"])
    job.write("premia", pd.concat({code: premia}, names=["currency"]))


run(main)
