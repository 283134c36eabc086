"""One group of the series that explain the yields."""

import numpy as np
import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.readers import rate_files
from macrofin.readers.prices import read_closes
from macrofin.readers.ticker_books import read_macro_book


def world(job: Job) -> pd.DataFrame:
    series = {name: rate_files.read_last_series(job.source(name)) for name in ("epu_us", "epu_global", "production")}
    production = series.pop("production").dropna().resample("MS").last()
    series["activity"] = 100 * np.log(production).diff(24)
    if job.has("vix"):
        series["vix"] = read_closes(job.source("vix"))
    else:
        series["vix"] = read_macro_book(job.sources("macro")).loc["USD", "VIX"]
    return pd.concat(series, axis=1, sort=True)


def read_group(job: Job, name: str) -> pd.DataFrame:
    if name == "macro" and job.has("macro"):
        return read_macro_book(job.sources("macro"))
    if name == "macro":
        return rate_files.read_monthly_macro(job.source("monthly_macro"))
    if name == "kim_wright":
        return rate_files.read_kim_wright(job.sources("kim_wright_yields") + job.sources("kim_wright_premia"))
    if name == "policy_rates":
        return rate_files.read_policy_rates(job.source("policy_rates"))
    if name == "figures":
        return rate_files.read_figure_series(job.source("figure_series"))
    return world(job)


def main(job: Job) -> None:
    job.write("frame", read_group(job, job.wildcards.name))


run(main)
