"""One group of the series that explain the yields."""

import numpy as np
import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.readers import rate_files
from macrofin.readers.prices import read_closes
from macrofin.readers.ticker_books import read_macro_book


def world(job: Job) -> pd.DataFrame:
    series = {name: rate_files.read_last_series(job.source(name)) for name in ("epu_us", "epu_global", "production")}
    series["activity"] = 100 * np.log(series.pop("production").dropna().resample("MS").last()).diff(24)
    series["vix"] = (
        read_closes(job.source("vix")) if job.has("vix") else read_macro_book(job.sources("macro")).loc["USD", "VIX"]
    )
    return pd.concat(series, axis=1, sort=True)


def main(job: Job) -> None:
    readers = {
        "macro": lambda: (
            read_macro_book(job.sources("macro"))
            if job.has("macro")
            else rate_files.read_monthly_macro(job.source("monthly_macro"))
        ),
        "kim_wright": lambda: rate_files.read_kim_wright(
            job.sources("kim_wright_yields") + job.sources("kim_wright_premia")
        ),
        "policy_rates": lambda: rate_files.read_policy_rates(job.source("policy_rates")),
        "figures": lambda: rate_files.read_figure_series(job.source("figure_series")),
        "world": lambda: world(job),
    }
    job.write("frame", readers[job.wildcards.name]())


run(main)
