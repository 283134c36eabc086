"""The affine likelihood against statsmodels', and the whole study's fits and projections on simulated curves of its size."""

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
DAYS = 5400


def model(seed: int) -> AffineTermStructure:
    rng = np.random.default_rng(seed)
    economy = simulated_economy("BRL", seed)
    rows = np.arange(MONTHS) * 14  # the simulated days, taken as months
    yields = economy.fitted(np.array(TENORS)).iloc[rows].reset_index(drop=True)
    surveys = economy.expected(np.array([5, 10]), convexity=False).iloc[rows].reset_index(drop=True)[::6]
    return AffineTermStructure(
        yields + 0.1 * rng.standard_normal(yields.shape), surveys + 0.75 * rng.standard_normal(surveys.shape)
    )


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
    surprises = pd.DataFrame(rng.standard_normal((len(days[::32]), 3)), days[::32], list(SURPRISES))
    yields, fx = (pd.DataFrame(rng.standard_normal((DAYS, 15)).cumsum(axis=0), days).add_prefix("C") for _ in range(2))
    counts = {
        (15, "full"): 10,
        (15, "pre"): 8,
        (15, "post"): 8,
        (4, "full"): 16,
        (1, "full"): 18,
    }  # the study's 60 projections
    seconds = sum(
        count * timed(lambda n=size, s=sample: responses_to_easing(yields.iloc[:, :n], surprises, fx, s, settings))[0]  # type: ignore[misc]
        for (size, sample), count in counts.items()
    )
    show(
        "all 60 projections, from one of each size, on one core",
        f"{seconds:.0f} s",
        seconds < 120,
        "a minute on two cores",
    )
    show_memory(2000)


if __name__ == "__main__":
    main()
