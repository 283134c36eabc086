"""Join the countries' decompositions."""

from macrofin.errors import ConvergenceError
from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    frames = job.read_all()
    if frames["monthly"].empty:
        raise ConvergenceError(f"No country's model could be fitted. {frames['facts']['problem'].iloc[0]}")
    job.write_all(frames)
    job.write("tidy", frames["monthly"].round(6).assign(data=job.params.origin))
    job.write("tidy_daily", frames["daily"].assign(data=job.params.origin))


run(main)
