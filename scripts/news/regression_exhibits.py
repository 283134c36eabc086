"""The tables and figures of the announcement regressions."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.news.estimation.context import Context
from macrofin.studies.news.exhibits.descriptives import daily_correlations, release_counts, slow_correlations
from macrofin.studies.news.exhibits.published import published_values
from macrofin.studies.news.exhibits.regression_figures import FIGURES
from macrofin.studies.news.exhibits.regression_tables import one_predictor_table, regression_table
from macrofin.studies.news.exhibits.results import Results
from macrofin.studies.news.settings import NewsSettings


def main(job: Job) -> None:
    settings = job.settings_as(NewsSettings)
    results = Results(job.read_all(), Context(settings, **job.params.context))
    builders = FIGURES | {
        "table_1": release_counts,
        "table_a3": daily_correlations,
        "table_a4": slow_correlations,
        "table_a5": one_predictor_table,
    }

    def build(name: str) -> object:
        if name in builders:
            return builders[name](results)
        label = job.params.captions[name]["label"] or name.removeprefix("table_").capitalize()
        return regression_table(label, results)

    publish_all(job, build)
    job.write("numbers", published_values(results))


run(main)
