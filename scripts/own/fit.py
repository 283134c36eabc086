"""Fit one model to the user's data."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.own.data import read_input
from macrofin.studies.own.estimation import fit


def main(job: Job) -> None:
    model, name = job.params.fit
    settings = {model: {name: job.settings}}
    data = {place.split(".")[-1]: read_input(place, [job.source(place)], settings) for place in job.params.sources}
    frames = fit(model, job.settings, data)
    job.write_all(frames | {"kept": frames["series"]})


run(main)
