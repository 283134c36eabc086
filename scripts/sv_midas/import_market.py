"""A market's returns, variance proxy and drivers."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.prices import read_high_low_close
from macrofin.readers.series import read_one
from macrofin.studies.sv_midas.data.market_data import prepare_market
from macrofin.studies.sv_midas.settings import SvMidasSettings


def main(job: Job) -> None:
    settings = job.settings_as(SvMidasSettings)
    market = job.wildcards.market
    macro = {}
    transforms = {}
    for name, driver in settings.drivers.items():
        if driver is not None and job.has(f"{market}_{name}"):
            macro[name] = read_one(job.source(f"{market}_{name}"), "value").rename(name)
            transforms[name] = job.params.transforms.get(name, driver.transform)
    prices = read_high_low_close(job.source(f"{market}_prices"), settings.sample.start)
    job.write_all(prepare_market(prices, macro, transforms, settings))


run(main)
