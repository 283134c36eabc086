"""The full-sample MF2-GARCH of the toolbox."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.volatility_files import read_percent_returns
from macrofin.studies.news.estimation.toolbox import estimate_toolbox
from macrofin.studies.news.settings import Toolbox


def main(job: Job) -> None:
    settings = job.settings_as(Toolbox)
    job.write_all(estimate_toolbox(read_percent_returns(job.source("toolbox_returns")), settings))


run(main)
