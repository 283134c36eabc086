"""The exhibits of one stage."""

from macrofin.pipeline.exhibit_job import publish_all
from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.exhibits.figures import FIGURES, response_figure
from macrofin.studies.persistent_shocks.exhibits.multipliers import multiplier_table, published_values
from macrofin.studies.persistent_shocks.exhibits.persistence import BUILDERS
from macrofin.studies.persistent_shocks.settings import PersistentShocksSettings


def main(job: Job) -> None:
    settings = job.settings_as(PersistentShocksSettings)
    frames = job.read_all()

    def build(name: str) -> object:
        if name in FIGURES:
            return response_figure(name, frames, settings, job.params.captions[name]["origin"])
        if name in BUILDERS:
            return BUILDERS[name](frames, job.params.origins)
        return multiplier_table(frames)

    publish_all(job, build)
    if "multipliers" in frames:
        job.write("numbers", published_values(frames, job.params.origins))


run(main)
