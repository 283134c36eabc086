"""A probable slip: from December 2015, Bloomberg's durable goods series holds the final estimate.

That comes out at 10:00 with factory orders, and the authors' code puts it in the 08:30 window of the advance report.
"""

import pandas as pd

from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.estimation.specifications import (
    ADVANCE_REPORT,
    AT_THEIR_TIME,
    DURABLE_GOODS,
    FACTORY_ORDERS,
    SLIP_STARTS,
)
from macrofin.studies.news.settings import NewsSettings


def _since_the_change(rows: pd.DataFrame) -> pd.Series:
    return (rows["release"] == DURABLE_GOODS) & (rows["date"] >= SLIP_STARTS)


def _is_final_estimate(rows: pd.DataFrame) -> pd.Series:
    factory_days = rows.loc[rows["release"] == FACTORY_ORDERS, "date"]
    return _since_the_change(rows) & rows["date"].isin(factory_days)


def repaired_surprises(
    announcements: pd.DataFrame, advance_reports: pd.DataFrame | None, settings: NewsSettings
) -> dict[str, pd.DataFrame]:
    """The surprises under each repair. There is none unless most of the later dates are factory-order days."""
    surprises = standardised_surprises(announcements, settings)
    final = _is_final_estimate(surprises)
    if 2 * final.sum() <= _since_the_change(surprises).sum():
        return {}
    late_slot = releases(settings)[FACTORY_ORDERS].time
    repairs = {AT_THEIR_TIME: surprises.assign(slot=surprises["slot"].mask(final, late_slot))}
    if advance_reports is not None:
        covered = advance_reports["date"] <= announcements["date"].max()
        replacement = advance_reports[_since_the_change(advance_reports) & covered]
        replaced = pd.concat([announcements[~_since_the_change(announcements)], replacement])
        repairs[ADVANCE_REPORT] = standardised_surprises(replaced, settings)
    return repairs
