"""The stored curves, their balanced panels, and the US calendar that dates them."""

import pandas as pd

from macrofin.studies.term_premia.data.currencies import CURRENCIES

TENORS = (0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0)
REPORTED = {0.25: "3M", 0.5: "6M", 1.0: "1Y", 2.0: "2Y", 5.0: "5Y", 10.0: "10Y"}
REJECTED = "RHO_REJECTED"  # the curve that keeps forward premia left out as faulty


class Curves:
    """`frame` is indexed by (curve, currency, date), with a column for each tenor."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame.rename(columns=float).sort_index()
        self.codes = [code for code in CURRENCIES if ("LCNOM", code) in self._frame.index]
        self.days = self.get("LCNOM", "USD").index
        ends = self.days.to_series().groupby(self.days.to_period("M")).last()
        # The last US trading day of each whole month.
        self.month_ends = ends[ends.dt.day >= 24].rename_axis("month")

    def get(self, curve: str, code: str) -> pd.DataFrame:
        if (curve, code) not in self._frame.index:
            return pd.DataFrame(index=pd.DatetimeIndex([], name="date"))
        return self._frame.loc[curve, code].dropna(how="all", axis=1)

    def unbalanced(self, curve: str, code: str) -> pd.DataFrame:
        values = self.get(curve, code)
        long_tenors = [tenor for tenor in values if tenor >= 5]
        return values[values[long_tenors].notna().any(axis=1)]

    def balanced(self, curve: str, code: str) -> pd.DataFrame:
        thin = CURRENCIES[code].thin if curve in ("RHO", "CIPDEV", "LCSYNT") else ()
        return self.unbalanced(curve, code).drop(columns=list(thin), errors="ignore").dropna()

    def monthly(self, daily: pd.DataFrame) -> pd.DataFrame:
        """The rows on month-ends."""
        return daily[daily.index.get_level_values("date").isin(self.month_ends)]

    def at_month_ends(self, series: pd.Series) -> pd.Series:
        """By month: the last value up to the month-end or, for a monthly series, the month's value."""
        series = series.dropna()
        months = series.index.to_period("M")
        in_time = series[series.index <= self.month_ends.reindex(months).to_numpy()]
        last_in_time = in_time.groupby(in_time.index.to_period("M")).last()
        last_of_month = series.groupby(months).last()
        return last_in_time.combine_first(last_of_month).reindex(self.month_ends.index)
