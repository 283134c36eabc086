"""Screen the prices and build the monthly panel."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.series import read_joined
from macrofin.studies.firm_panel.data.panel import build_panel, by_month, macro_variables
from macrofin.studies.firm_panel.settings import FirmPanelSettings


def main(job: Job) -> None:
    settings = job.settings_as(FirmPanelSettings)
    macro = macro_variables(by_month(read_joined(job.sources("macro"))))
    frames = build_panel(read_firm_prices(job.sources("prices")), read_firms(job.source("firms")), macro, settings)
    job.write_all(frames | {"findings": frames["screening"]})


run(main)
