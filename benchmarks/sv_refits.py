"""The study's daily forecasts on the S&P 500, against a full MCMC refit on each of 24 evenly spaced days."""

from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import BUNDLED, defaults, show, show_ratio, timed
from macrofin import read_series
from macrofin.studies.sv_midas.data.market_data import prepare_market
from macrofin.studies.sv_midas.estimation import forecast_part
from macrofin.studies.sv_midas.settings import SvMidasSettings
from macrofin.studies.sv_midas.specifications import ASV, SV, Model

DAYS = 24
MODELS = (SV, ASV, Model(False, "RV", 2), Model(True, "RV", 2))
FULL = {"draws": 3200, "burn": 150, "most_draws": 0, "reweighted_draws": 1000, "mcmc_every": 1}


def main() -> None:
    settings = defaults("sv_midas")
    data = prepare_market(read_series(BUNDLED / "sp500_daily.csv"), {}, {}, SvMidasSettings(**settings))
    run = settings | settings["forecast"] | {"market": settings["markets"]["SP500"]}
    forecast_part([ASV], data["daily"], data["monthly"], settings=run | {"jobs": 4}, part=3)  # compiles
    for model in MODELS:
        forecasts = partial(forecast_part, [model], data["daily"], data["monthly"])
        seconds, daily = timed(partial(forecasts, settings=run | {"jobs": 1}, part=0))
        # With a job for each day, a part is that day's refit.
        each_day = run | FULL | {"jobs": len(daily)}
        parts = np.linspace(0, len(daily) - 1, DAYS + 1)[1:].astype(int)
        refits = [timed(partial(forecasts, settings=each_day, part=part)) for part in parts]
        full = pd.concat([frame for _, frame in refits])
        ours = daily.loc[full.index]
        gaps = 100 * (ours["variance"] / full["variance"] - 1)
        scores = (ours["variance"] - full["variance"]) / np.hypot(ours["error"], full["error"])
        name = model.label
        show(
            f"{name}: gap in %, mean, mean absolute, largest",
            f"{gaps.mean():.2f}, {gaps.abs().mean():.2f}, {gaps.abs().max():.2f}",
        )
        within = int((scores.abs() <= 3).sum())
        figure = f"{within} of {DAYS}; root mean square {np.sqrt((scores**2).mean()):.2f}"
        show(f"{name}: days within three Monte Carlo errors", figure, within == DAYS, "all")
        fewest = daily["effective_draws"].min()
        show(f"{name}: MCMC fits, fewest effective draws", f"{daily['origin'].nunique()}, {fewest:.0f}")
        show_ratio(
            f"{name}: against such a refit on every day", seconds, sum(each for each, _ in refits) / DAYS * len(daily)
        )


if __name__ == "__main__":
    main()
