"""The study's tables."""

from macrofin.exhibits.values import Values
from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.regressions import FULL_SAMPLE
from macrofin.studies.term_premia.exhibits import tables


def main(job: Job) -> None:
    frames, values = job.read_all(), Values()
    builders = {
        "table_1": tables.surprise_table,
        "table_2": tables.curve_table,
        "table_3": tables.parts_table,
        "table_fits": tables.fit_table,
        "table_premium_check": tables.premium_check_table,
        "table_principal_components": tables.principal_table,
    }

    def build(name: str) -> object:
        arguments, label = (frames, values, job.params.inputs[name]), job.params.captions[name]["label"]
        table = (
            builders[name](*arguments)
            if name in builders
            else tables.regression_table(*arguments, label or FULL_SAMPLE)
        )
        table.notes += tables.fit_notes(frames["facts"]) if name not in ("table_1", "table_2") else []
        return table

    publish_all(job, build)
    job.write("numbers", values.frame())


run(main)
