"""The expanding window against cold SLSQP fits on sampled dates, and one GJR fit against arch."""

import numpy as np
import pandas as pd

from benchmarks import plain_mf2garch as plain
from benchmarks.timing import BUNDLED, best_time, defaults, show, show_memory, show_ratio, timed
from macrofin.models.mf2garch.garch import GARCH
from macrofin.readers.prices import log_returns, read_closes
from macrofin.readers.source import Source
from macrofin.studies.news.estimation.volatility import window_part


def main() -> None:
    settings = defaults("news")["volatility"]
    returns = 100 * log_returns(read_closes(Source(BUNDLED / "sp500_daily.csv")))[settings["first_return"] :]
    window_part(returns, settings | {"end": "1998-01-09"}, 0)  # compiles
    plain.cold_fit(returns.to_numpy(copy=True), 63, plain.LONG_TERM)

    ours, window = timed(lambda: pd.concat([window_part(returns, settings, part) for part in range(settings["jobs"])]))
    show_memory(1000)
    dates = window.index[np.linspace(0, len(window) - 1, 50).astype(int)]
    samples = [returns[:date].to_numpy(copy=True) for date in dates]
    cold, fits = timed(lambda: [plain.best_cold_fit(y, range(50, 81), plain.LONG_TERM) for y in samples])
    show_ratio(f"window of {len(window)} days, against numba + SLSQP", ours, cold * len(window) / len(dates), 100)
    values = [value for value, _ in fits]
    loss = (values - window["loglikelihood"][dates]).max()
    show("largest log-likelihood lost on 50 dates", f"{loss:.1e}", loss <= 1e-3, "at most 1e-3")

    from arch import arch_model

    theirs = best_time(lambda: arch_model(returns, mean="zero", o=1).fit(disp="off"))
    show_ratio("one GJR-GARCH fit, against arch", best_time(lambda: GARCH(returns, leverage=True).fit()), theirs)


if __name__ == "__main__":
    main()
