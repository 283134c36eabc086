"""Local projections against statsmodels on Ramey and Zubairy's job, and against linearmodels on a daily panel."""

import numpy as np
import pandas as pd
from linearmodels import PanelOLS
from statsmodels.tsa.api import LocalProjections

from benchmarks.timing import BUNDLED, best_time, show, show_ratio, timed
from macrofin.models.projections.model import LocalProjection
from macrofin.readers.shock_files import read_shock_file
from macrofin.readers.source import Source
from macrofin.studies.persistent_shocks.data.shock_series import spending_variables

SHOCKS = ["a", "b", "c"]
HORIZONS = 46
LAGS = 9


def linearmodels_loop(panel: pd.DataFrame) -> np.ndarray:
    errors = []
    y = panel.groupby("unit")["y"]
    regressors = panel[SHOCKS].assign(change=y.diff().groupby("unit").shift(), fx=panel.groupby("unit")["fx"].shift())
    for horizon in range(HORIZONS):
        rows = regressors.assign(left=y.shift(-horizon) - y.shift()).dropna()
        model = PanelOLS(rows["left"], rows[list(regressors)], entity_effects=True, check_rank=False)
        fit = model.fit(cov_type="kernel", bandwidth=LAGS, debiased=False, auto_df=False, count_effects=False)
        errors.append(fit.std_errors["a"])
    return np.array(errors)


def our_panel(panel: pd.DataFrame) -> np.ndarray:
    data = panel.assign(change=panel.groupby("unit")["y"].diff())
    model = LocalProjection(data, "y", SHOCKS, ["change", "fx"], 1, HORIZONS - 1, transform="change")
    return model.fit(bandwidth=LAGS).responses.loc["a", "se"].to_numpy()


def main() -> None:
    raw = read_shock_file("spending", Source(BUNDLED / "ramey_zubairy_2018.csv"))
    data = spending_variables(raw, 6.5)[["x", "y", "g"]].dropna()
    # statsmodels always projects every variable, so we do all three as well.
    ours = best_time(lambda: [LocalProjection(data, name, "x", list(data), 4, 20).fit() for name in data], 15)
    theirs = best_time(lambda: LocalProjections(data, shock_idx=0, lags=4, horizons=20).fit(), 15)
    show_ratio("Ramey-Zubairy, 21 horizons, against statsmodels", ours, theirs, 1)

    rng = np.random.default_rng(0)
    index = pd.MultiIndex.from_product([range(15), pd.bdate_range("2000-01-03", periods=5000)], names=["unit", "date"])
    panel = pd.DataFrame(rng.standard_normal((len(index), 5)), index, ["y", "fx", *SHOCKS])
    theirs, errors = timed(lambda: linearmodels_loop(panel))
    show_ratio("15 × 5,000 panel, 46 horizons, against linearmodels", best_time(lambda: our_panel(panel)), theirs, 10)
    show("largest relative gap in the standard errors", f"{np.abs(our_panel(panel) / errors - 1).max():.0e}")


if __name__ == "__main__":
    main()
