"""Put one input together from its raw files."""

from pathlib import Path
from pkgutil import resolve_name

from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    recipe = resolve_name(job.params.recipe)
    job.write("file", recipe([Path(path) for path in job.params.raw["paths"]]))


run(main)
