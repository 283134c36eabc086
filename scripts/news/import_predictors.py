"""The raw series behind the predictors, side by side."""

import pandas as pd

from macrofin.pipeline.job import Job, run
from macrofin.readers.predictor_files import read_predictor_file


def main(job: Job) -> None:
    frames = [read_predictor_file(name, job.source(name)) for name in job.params.sources]
    job.write("series", pd.concat(frames, axis=1, sort=True) if frames else pd.DataFrame())


run(main)
