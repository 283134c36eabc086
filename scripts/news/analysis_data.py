"""Surprises, predictors and the rows of the regressions."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.analysis_data import analysis_data
from macrofin.studies.news.predictors import daily_predictors
from macrofin.studies.news.surprises import standardised_surprises

MARKETS: tuple[str, ...] = ("futures", "cash", "euro")


def main(job: Job) -> None:
    frames = job.read_all()
    volatility = frames["volatility"].join(frames["garch"], how="outer")
    if "authors" in frames:
        volatility = frames["authors"].join(volatility["gjr"], how="outer")
    surprises = standardised_surprises(frames["announcements"], job.settings)
    daily = daily_predictors(frames["series"], volatility, job.settings)
    returns = {market: frames[market] for market in MARKETS if market in frames}
    data = analysis_data(surprises, returns, daily, job.settings["window"])
    job.write_all({"surprises": surprises, "daily": daily, "data": data})


run(main)
