"""On the days where our m is not the authors': whose fit has the higher likelihood."""

import numpy as np
import pandas as pd

from macrofin.models.mf2garch.model import MF2GARCH
from macrofin.models.mf2garch.window import both_peaks
from macrofin.studies.news.settings import NewsSettings

COLUMNS = ["m", "loglikelihood", "best", "m_authors", "loglikelihood_authors", "best_authors", "variance_gap"]


def m_differences(returns: pd.Series, ours: pd.DataFrame, theirs: pd.DataFrame, settings: NewsSettings) -> pd.DataFrame:
    """A row for each such day of the sample.

    The authors publish no parameters. Their fit is taken to be the peak at their m whose forecast is nearest to
    theirs; `variance_gap` is how near, as a fraction. `best` is the higher of the two peaks at an m.
    """
    sample = settings.sample
    ours, theirs = ours.loc[sample.start : sample.end].align(theirs.dropna(subset="m"), join="inner", axis=0)
    days = ours.index[ours["m"] != theirs["m"]]
    if days.empty:
        return pd.DataFrame(index=days, columns=COLUMNS, dtype=float)
    window = settings.volatility
    model = MF2GARCH(returns.loc[window.first_return :], mean=window.mean, shortcuts=window.shortcuts)
    at_our_m = both_peaks(model, ours.loc[days, "m"])
    at_their_m = both_peaks(model, theirs.loc[days, "m"])
    gaps = (at_their_m["variance"].div(theirs.loc[days, "variance"], axis=0) - 1).abs()
    nearest = gaps.to_numpy().argmin(axis=1)
    table = ours.loc[days, ["m", "loglikelihood"]]
    table["best"] = np.maximum(at_our_m["loglikelihood"].max(axis=1), table["loglikelihood"])
    table["m_authors"] = theirs.loc[days, "m"].astype(int)
    table["loglikelihood_authors"] = at_their_m["loglikelihood"].to_numpy()[np.arange(len(days)), nearest]
    table["best_authors"] = at_their_m["loglikelihood"].max(axis=1)
    table["variance_gap"] = gaps.min(axis=1)
    return table
