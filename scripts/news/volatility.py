"""Join the parts of the expanding window."""

from macrofin.pipeline.job import Job, run


def main(job: Job) -> None:
    fits = job.read("parts")
    job.write("fits", fits)
    job.write("series", fits[["variance", "tau", "h", "m"]])


run(main)
