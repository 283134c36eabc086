"""One country's affine model."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.term_premia.decomposition import decompose_country
from macrofin.studies.term_premia.panels import Curves


def main(job: Job) -> None:
    job.write_all(
        decompose_country(Curves(job.read("curves")), job.read("surveys"), job.wildcards.currency, job.settings)
    )


run(main)
