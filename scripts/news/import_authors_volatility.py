"""The authors' own expanding-window series."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.volatility_files import read_garch_forecasts, read_mf2_forecasts


def main(job: Job) -> None:
    series = read_mf2_forecasts(job.source("authors_volatility"))
    if job.has("authors_garch"):
        series = series.join(read_garch_forecasts(job.source("authors_garch")), how="outer")
    job.write("series", series)


run(main)
