"""Read every input, and report its coverage and all problems at once."""

from macrofin.errors import InputError
from macrofin.pipeline.input_check import check_inputs
from macrofin.pipeline.job import Job, log, run


def main(job: Job) -> None:
    lines, problems = check_inputs(job.params.studies)
    log.warning("%s", "\n".join(["what the inputs cover", *lines]))
    if problems:
        raise InputError("\n  ".join([f"problems: {len(problems)}", *problems]))
    log.warning("every input can be read")


run(main)
