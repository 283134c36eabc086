"""One row for each date and release time, with its surprises, returns and predictors."""

import logging
from collections.abc import Mapping

import pandas as pd

from macrofin.errors import DataError
from macrofin.studies.news.data.predictors import centred_predictors

log = logging.getLogger(__name__)


def analysis_data(
    surprises: pd.DataFrame, returns: Mapping[str, pd.DataFrame], daily: pd.DataFrame, window: int
) -> pd.DataFrame:
    """Columns s_<release> (zero if absent), has_<release>, <market>_<minutes> and the centred predictors.

    Rows without the baseline futures return are dropped for every table. The index then counts the rows in time,
    which is what the Newey-West lags run on.
    """
    wide = surprises.pivot(index=["date", "slot"], columns="release", values="surprise")
    data = pd.concat([wide.fillna(0.0).add_prefix("s_"), wide.notna().add_prefix("has_")], axis=1)
    for market, frame in returns.items():
        data = data.join(frame.add_prefix(f"{market}_"))
    usable = data[f"futures_{window}"].notna()
    log.info("%d of %d release times have no futures return and are dropped", (~usable).sum(), len(data))
    for code in wide:
        if not data.loc[usable, f"has_{code}"].any():
            raise DataError(f"No release of {code} has a futures return. Check its time, and the bars' `timezone`.")
    data = data[usable].sort_index().reset_index().rename_axis(columns=None)
    return data.join(centred_predictors(daily), on="date")
