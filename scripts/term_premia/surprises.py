"""The three kinds of US policy surprise."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.rate_files import read_policy_surprises
from macrofin.studies.term_premia.data.panels import Curves
from macrofin.studies.term_premia.data.policy_surprises import policy_surprises


def main(job: Job) -> None:
    job.write("surprises", policy_surprises(read_policy_surprises(job.source("surprises")), Curves(job.read("curves"))))


run(main)
