"""Judge the paper's claims."""

from macrofin.exhibits.monte_carlo import error_table
from macrofin.pipeline.claims_job import published_numbers, write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.firm_panel.evidence import gather


def main(job: Job) -> None:
    frames = job.read_all()
    write_claims(job, gather(frames, published_numbers(job)))
    draws = frames["responses"].stack(["variable", "of"], future_stack=True)
    responses = draws.groupby(["shock", "variable", "of", "horizon"])
    job.write("monte_carlo", error_table({"Mean response": (responses.mean(), responses.sem())}))


run(main)
