"""The affine likelihood against statsmodels', and the whole study's fits and projections on simulated curves of its size."""

from functools import partial

import numpy as np
import pandas as pd

from benchmarks.affine_reference import bound_smoother, with_parameters
from benchmarks.timing import best_time, defaults, show, show_memory, show_ratio, timed
from macrofin.models.affine.model import AffineTermStructure
from macrofin.studies.term_premia.data.panels import TENORS
from macrofin.studies.term_premia.data.policy_surprises import SURPRISES
from macrofin.studies.term_premia.estimation.spillovers import responses_to_easing
from macrofin.studies.term_premia.simulation.world import simulated_economy

MONTHS = 240
MONTHS_PER_SURVEY = 6
DAYS_PER_MEETING = 32
DAYS = 5400
# The study's 60 projections, by (countries, sample).
PROJECTIONS = {(15, "full"): 10, (15, "pre"): 8, (15, "post"): 8, (4, "full"): 16, (1, "full"): 18}


def model(seed: int) -> AffineTermStructure:
    rng = np.random.default_rng(seed)
    economy = simulated_economy("BRL", seed)
    rows = np.arange(MONTHS) * 14  # the simulated days, taken as months
    yields = economy.fitted(np.array(TENORS)).iloc[rows].reset_index(drop=True)
    surveys = economy.expected(np.array([5, 10]), convexity=False).iloc[rows].reset_index(drop=True)
    surveys = surveys[::MONTHS_PER_SURVEY]
    return AffineTermStructure(
        yields + 0.1 * rng.standard_normal(yields.shape), surveys + 0.75 * rng.standard_normal(surveys.shape)
    )


def random_walks(rng: np.random.Generator, days: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(rng.standard_normal((len(days), 15)).cumsum(axis=0), days).add_prefix("C")


def main() -> None:
    fit = model(0).fit()
    smoother = bound_smoother(fit.space)
    ours = best_time(lambda: [fit.space.filter(fit.parameters) for _ in range(200)]) / 200
    theirs = best_time(lambda: [with_parameters(smoother, fit.space, fit.parameters).loglike() for _ in range(50)]) / 50
    show_ratio("one likelihood, 240 months × 14 rows, against statsmodels", ours, theirs, 5)

    seconds, _ = timed(lambda: [model(seed).fit().std_errors() for seed in range(25)])
    show("25 countries with bands, on one core", f"{seconds:.0f} s", seconds < 240, "two minutes on two cores")

    rng = np.random.default_rng(0)
    days = pd.bdate_range("2000-01-03", periods=DAYS)
    settings = defaults("term_premia")["projections"]
    meetings = days[::DAYS_PER_MEETING]
    surprises = pd.DataFrame(rng.standard_normal((len(meetings), 3)), meetings, list(SURPRISES))
    yields = random_walks(rng, days)
    fx = random_walks(rng, days)
    seconds = 0.0
    for (size, sample), count in PROJECTIONS.items():
        once, _ = timed(partial(responses_to_easing, yields.iloc[:, :size], surprises, fx, sample, settings))
        seconds += count * once
    show(
        "all 60 projections, from one of each size, on one core",
        f"{seconds:.0f} s",
        seconds < 120,
        "a minute on two cores",
    )
    show_memory(2000)


if __name__ == "__main__":
    main()
