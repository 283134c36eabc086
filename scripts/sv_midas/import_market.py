"""A market's returns, variance proxy and drivers."""

from macrofin.pipeline.job import Job, run
from macrofin.readers.prices import read_high_low_close
from macrofin.readers.series import read_one
from macrofin.studies.sv_midas.data.market_data import prepare_market


def main(job: Job) -> None:
    market, drivers = job.wildcards.market, job.settings["drivers"]
    macro = {
        name: read_one(job.source(f"{market}_{name}"), "value").rename(name)
        for name in drivers
        if job.has(f"{market}_{name}")
    }
    transforms = {name: job.params.transforms.get(name, drivers[name]["transform"]) for name in macro}
    prices = read_high_low_close(job.source(f"{market}_prices"), job.settings["sample"]["start"])
    job.write_all(prepare_market(prices, macro, transforms, job.settings))


run(main)
