"""Gather a study's tables in one Excel workbook."""

from macrofin.exhibits.publish import read_record
from macrofin.exhibits.spreadsheets import write_workbook
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    records = map(read_record, job.input.records)
    write_workbook([(table, caption) for table, caption, _ in records if table], job.output.workbook)


run(main)
