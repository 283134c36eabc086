"""The analysis-ready data as Stata files."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.exhibits.stata_export import write_stata
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    context = Context(settings, **job.params.context)
    write_stata(job.read("surprises"), job.output.surprises, context)
    write_stata(job.read("daily").reset_index(), job.output.daily, context)
    write_stata(job.read("data").reset_index(names="row"), job.output.data, context, centred=True)


run(main)
