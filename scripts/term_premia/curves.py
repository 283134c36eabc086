"""Every currency's forward premium, nominal and synthetic curves."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.rate_files import read_cip, read_treasury_curve
from macrofin.readers.ticker_books import read_conventions, read_quotes
from macrofin.studies.term_premia.data.curves import curves_from_cip, curves_from_quotes, with_conventions
from macrofin.studies.term_premia.settings import TermPremiaSettings


def main(job: Job) -> None:
    settings = job.settings_as(TermPremiaSettings)
    dollar = read_treasury_curve(job.source("zero_curve"), job.source("bills"))
    if job.has("cip"):
        job.write("curves", curves_from_cip(read_cip(job.source("cip")), dollar, settings))
        return
    conventions = read_conventions(job.source("conventions")) if job.has("conventions") else None
    currencies = with_conventions(conventions)
    job.write("curves", curves_from_quotes(read_quotes(job.sources("quotes")), dollar, currencies, settings))


run(main)
