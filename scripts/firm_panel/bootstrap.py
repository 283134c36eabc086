"""One part of the sieve bootstrap."""

from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.estimation import bootstrap_part
from macrofin.studies.firm_panel.settings import BootstrapSettings


def main(job: Job) -> None:
    settings = job.settings_as(BootstrapSettings)
    job.write_all(bootstrap_part(job.read_all(), settings, int(job.wildcards.part), job.progress))


run(main)
