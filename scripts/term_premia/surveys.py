"""Inflation forecasts and the short rates that they imply."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.rate_files import read_consensus, read_figure_series, read_spf
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.data.surveys import survey_series


def main(job: Job) -> None:
    frames = job.read_all()
    forecasts = None
    if job.has("consensus"):
        forecasts = read_consensus(job.source("consensus"))
    elif job.has("figure_series"):
        names = {"inflation_forecast_5y": "5", "inflation_forecast_long": "10"}
        forecasts = read_figure_series(job.source("figure_series"))[list(names)].rename(columns=names)
    spf = read_spf(job.sources("spf")) if job.has("spf") else None
    job.write("surveys", survey_series(Curves(frames["curves"]), forecasts, spf, frames.get("macro")))


run(main)
