"""Returns of one market around every release time."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.window_returns import hourly_returns, minute_returns
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    sources = job.sources(job.wildcards.bars)
    window = settings.window
    if job.wildcards.bars.startswith("hourly"):
        job.write("returns", hourly_returns(sources, job.params.slots, window))
    else:
        job.write("returns", minute_returns(sources, job.params.slots, [window, *settings.other_windows]))


run(main)
