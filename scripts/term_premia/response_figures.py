"""The figures of responses to US policy surprises."""

from macrofin.exhibits.values import Values
from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.response_figures import response_figure
from macrofin.studies.term_premia.tables import fit_notes


def main(job: Job) -> None:
    responses, values, params = job.read("responses").sort_index(), Values(), job.params
    publish_all(
        job,
        lambda name: response_figure(
            params.captions[name]["label"], responses, params.with_fx, values, params.inputs[name]
        ),
        fit_notes(job.read("facts")),
    )
    job.write_all({"numbers": values.frame(), "table": responses.assign(data=params.origin)})


run(main)
