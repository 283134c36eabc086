"""One LaTeX document with every table of the run, under the name of its study."""

from pathlib import Path

from macrofin.exhibits.latex import document
from macrofin.files import write_text
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    tables = [(path.parts[-3], path.read_text(encoding="utf-8")) for path in map(Path, job.input.tables)]
    write_text(job.output.document, document(tables))


run(main)
