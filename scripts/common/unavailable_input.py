"""Fail with the reason why an input cannot be used."""

from macrofin.errors import InputError
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    raise InputError(job.params.problem["text"])


run(main)
