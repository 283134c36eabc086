"""One country's affine model."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.estimation.decomposition import decompose_country
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    job.write_all(decompose_country(Curves(job.read("curves")), job.read("surveys"), job.wildcards.currency, settings))


run(main)
