"""One LaTeX document with every table of the run."""

from pathlib import Path

from macrofin.exhibits.latex import document
from macrofin.files import write_text
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    write_text(job.output.document, document([Path(path).read_text(encoding="utf-8") for path in job.input.tables]))


run(main)
