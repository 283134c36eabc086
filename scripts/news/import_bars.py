"""Returns of one market around every release time."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.data.window_returns import hourly_returns, minute_returns


def main(job: Job) -> None:
    sources, window = job.sources(job.wildcards.bars), job.settings["window"]
    if job.wildcards.bars.startswith("hourly"):
        job.write("returns", hourly_returns(sources, job.params.slots, window))
    else:
        job.write("returns", minute_returns(sources, job.params.slots, [window, *job.settings["other_windows"]]))


run(main)
