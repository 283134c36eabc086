"""Surprises, predictors and the rows of the regressions."""

import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.analysis_data import analysis_data
from macrofin.studies.news.data.coverage import span_between
from macrofin.studies.news.data.durable_goods import repaired_surprises
from macrofin.studies.news.data.predictors import daily_predictors
from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.settings import NewsSettings

MARKETS: tuple[str, ...] = ("futures", "cash", "euro")


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    frames = job.read_all()
    volatility = frames["volatility"].join(frames["garch"], how="outer")
    if "authors" in frames:
        volatility = frames["authors"].join(volatility["gjr"], how="outer")
    daily = daily_predictors(frames["series"], volatility, settings)
    returns = {market: frames[market] for market in MARKETS if market in frames}
    span = span_between(**job.params.span)
    in_span = settings.model_copy(update={"sample": span})

    def rows(surprises: pd.DataFrame) -> pd.DataFrame:
        return analysis_data(surprises, returns, daily.loc[span.start : span.end], settings.window)

    surprises = standardised_surprises(frames["announcements"], in_span)
    repairs = repaired_surprises(frames["announcements"], frames.get("advance_reports"), in_span)
    repaired = [rows(repair).assign(repair=name) for name, repair in repairs.items()]
    job.write_all({"surprises": surprises, "daily": daily, "data": rows(surprises)})
    job.write("repairs", pd.concat(repaired) if repaired else pd.DataFrame(columns=["repair"]))


run(main)
