"""Fetch one file of data/sources.csv."""

from pathlib import Path

from macrofin.errors import DownloadError
from macrofin.pipeline.download import download
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    try:
        download(job.params.source["url"], job.params.source["sha256"], job.output.file)
    except DownloadError as error:
        place = f"data/raw/{job.wildcards.study}/{Path(job.output.file).name}"
        raise DownloadError(f"{error} Save the file as {place}, or set `mirror` to a folder of copies.") from None


run(main)
