"""The full-sample MF2-GARCH of the toolbox."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.volatility_files import read_percent_returns
from macrofin.studies.news.estimation.toolbox import estimate_toolbox


def main(job: Job) -> None:
    job.write_all(estimate_toolbox(read_percent_returns(job.source("toolbox_returns")), job.settings))


run(main)
