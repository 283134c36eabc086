"""The figures by country, and those of comovement."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.exhibits.series_figures import (
    COUNTRY_FIGURES,
    comovement_figure,
    country_figure,
    country_series,
)
from macrofin.studies.term_premia.exhibits.tables import fit_notes
from macrofin.studies.term_premia.settings import Connectedness


def main(job: Job) -> None:
    settings = job.settings_as(Connectedness)
    frames = job.read_all()
    series = country_series(frames)

    def build(name: str) -> object:
        if name in COUNTRY_FIGURES:
            return country_figure(name, series)
        return comovement_figure(name, frames, settings)

    publish_all(job, build, fit_notes(frames["facts"]))


run(main)
