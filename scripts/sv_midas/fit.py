"""One model on the whole sample."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.estimation import fit_in_sample
from macrofin.studies.sv_midas.settings import FitSettings
from macrofin.studies.sv_midas.specifications import Model


def main(job: Job) -> None:
    settings = job.settings_as(FitSettings)
    job.write_all(fit_in_sample(Model(**job.params.model), job.read("daily"), job.read("monthly"), settings))


run(main)
