"""Set a study's numbers beside the published ones, and list the exhibits that were skipped."""

import pandas as pd

from macrofin.exhibits.comparison import compare
from macrofin.exhibits.values import Values
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    published = pd.read_csv(job.params.published["path"], dtype=str, keep_default_na=False)
    values = job.read("numbers") if job.input.numbers else Values().frame()
    job.write("comparison", compare(published, values, job.params.origins, job.params.reasons))
    skipped = pd.DataFrame.from_dict(job.params.skipped, orient="index", columns=["label", "title", "reason"])
    job.write("skipped", skipped.rename_axis("exhibit"))


run(main)
