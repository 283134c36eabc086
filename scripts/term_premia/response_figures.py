"""The figures of responses to US policy surprises."""

from macrofin.exhibits.values import Values
from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.exhibits.response_figures import forward_samples_figure, response_figure
from macrofin.studies.term_premia.exhibits.tables import fit_notes


def main(job: Job) -> None:
    responses = job.read("responses").sort_index()
    values = Values()
    params = job.params

    def build(name: str) -> object:
        if name == "figure_e15_samples":
            return forward_samples_figure(responses)
        return response_figure(params.captions[name]["label"], responses, params.with_fx, values, params.inputs[name])

    publish_all(job, build, fit_notes(job.read("facts")))
    job.write_all({"numbers": values.frame(), "table": responses.assign(data=params.origin)})


run(main)
