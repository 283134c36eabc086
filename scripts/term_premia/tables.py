"""The study's tables."""

from macrofin.exhibits.values import Values
from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.estimation.regressions import FULL_SAMPLE
from macrofin.studies.term_premia.exhibits import tables


def main(job: Job) -> None:
    frames = job.read_all()
    values = Values()
    builders = {
        "table_1": tables.surprise_table,
        "table_2": tables.curve_table,
        "table_3": tables.parts_table,
        "table_fits": tables.fit_table,
        "table_premium_check": tables.premium_check_table,
        "table_principal_components": tables.principal_table,
    }

    def build(name: str) -> object:
        inputs = job.params.inputs[name]
        if name in builders:
            table = builders[name](frames, values, inputs)
        else:
            label = job.params.captions[name]["label"] or FULL_SAMPLE
            table = tables.regression_table(frames, values, inputs, label)
        if name not in ("table_1", "table_2"):
            table.notes += tables.fit_notes(frames["facts"])
        return table

    publish_all(job, build)
    job.write("numbers", values.frame())


run(main)
