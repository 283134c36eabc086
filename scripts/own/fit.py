"""Fit one model to the user's data."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.own.data import read_files
from macrofin.studies.own.estimation import fit
from macrofin.studies.own.settings import OwnSettings


def main(job: Job) -> None:
    model, name = job.params.fit
    settings = job.settings_as(OwnSettings)
    data = read_files({place: job.sources(place) for place in job.params.sources}, settings)
    frames = fit(model, getattr(settings, model)[name], data)
    job.write_all(frames | {"kept": frames["series"]})


run(main)
