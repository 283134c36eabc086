"""The headline regression after the sample, over all years, and in rolling windows."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.coverage import span_between
from macrofin.studies.news.estimation.later import LongSample
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    years = LongSample(job.read_all(), settings, span_between(**job.params.sample), span_between(**job.params.later))
    job.write("spans", years.by_span())
    job.write("rolling", years.rolling(settings.later.window_years))
    job.write("volatility", years.volatility.loc[years.whole.start :])


run(main)
