"""One LaTeX document with every figure of the run, to be compiled in its own folder."""

from pathlib import Path

from macrofin.exhibits.latex import document
from macrofin.files import write_text
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    figures = []
    for path in map(Path, job.input.figures):
        study = path.parent.parent.name
        figures.append((study, f"\\graphicspath{{{{{study}/figures/}}}}\n{path.read_text(encoding='utf-8')}"))
    write_text(job.output.document, document(figures, "graphicx"))


run(main)
