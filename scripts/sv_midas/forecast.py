"""One part of a market's rolling forecasts."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.sv_midas.estimation import forecast_part
from macrofin.studies.sv_midas.settings import RefitSettings
from macrofin.studies.sv_midas.specifications import Model


def main(job: Job) -> None:
    settings = job.settings_as(RefitSettings)
    models = [Model(**fields) for fields in job.params.models.values()]
    part = int(job.wildcards.part)
    job.write("forecasts", forecast_part(models, job.read("daily"), job.read("monthly"), settings, part, job.progress))


run(main)
