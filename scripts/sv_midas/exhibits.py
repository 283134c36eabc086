"""The exhibits of the fits or of the forecasts."""

from collections.abc import Callable
from functools import partial

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.exhibits import figures, published, tables
from macrofin.studies.sv_midas.exhibits.results import Results
from macrofin.studies.sv_midas.settings import SvMidasSettings


def main(job: Job) -> None:
    settings = job.settings_as(SvMidasSettings)
    results = Results(job.read, settings, job.params.origins)
    builders: dict[str, Callable[[], object]] = {
        "table_1": partial(tables.mixture_table, leverage=False),
        "table_2": partial(tables.mixture_table, leverage=True),
        "table_5": partial(tables.driver_table, results, leverage=False),
        "table_6": partial(tables.driver_table, results, leverage=True),
        "table_7": partial(tables.forecast_table, results, tests=False),
        "table_8": partial(tables.forecast_table, results, tests=True),
        "table_diagnostics": partial(tables.diagnostics_table, results),
        "figure_1": partial(figures.data_figure, results),
        "figure_2": partial(figures.components_figure, results),
        "figure_lag_weights": partial(figures.weights_figure, results),
    }

    def build(name: str) -> object:
        if name in builders:
            return builders[name]()
        market = {"table_3": "SH", "table_4": "SP500"}.get(name, name.removeprefix("table_realised_"))
        return tables.realised_table(results, results.markets[market])

    publish_all(job, build)
    if "table_7" in job.params.captions:
        job.write("numbers", published.forecast_values(results))
        job.write("forecasts", results.all_forecasts())
    else:
        job.write("numbers", published.fit_values(results))


run(main)
