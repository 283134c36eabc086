"""Test the paper's claims."""

from macrofin.exhibits.evidence import Evidence
from macrofin.exhibits.monte_carlo import error_table
from macrofin.pipeline.claims_job import write_claims
from macrofin.pipeline.job import Job, run
from macrofin.studies.persistent_shocks.data.shock_series import spending_variables, tax_variables
from macrofin.studies.persistent_shocks.estimation import claim_tests
from macrofin.studies.persistent_shocks.settings import PersistentShocksSettings


def main(job: Job) -> None:
    settings = job.settings_as(PersistentShocksSettings)
    frames = job.read_all()
    spending = spending_variables(frames["imported_spending"], settings.spending.slack_threshold)
    taxes = tax_variables(frames["imported_taxes"]) if "imported_taxes" in frames else None
    evidence = Evidence()
    claim_tests.add_serial_correlation(evidence, frames["tests"], job.params.origins)
    claim_tests.add_simulation(evidence, frames["simulation"], settings.simulation.length)
    claim_tests.add_military_news(evidence, spending, settings.spending.lags)
    claim_tests.add_taxes(evidence, taxes, frames, settings.taxes)
    write_claims(job, evidence)
    simulated = frames["simulation"].dropna(subset="se").set_index(["variable", "method", "horizon"])
    job.write("monte_carlo", error_table({"Simulated response": (simulated["coef"], simulated["se"])}))


run(main)
