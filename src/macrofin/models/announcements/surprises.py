"""Standardised surprises."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from macrofin.errors import (
    ConfigError,
    ConstantSeriesError,
    DataError,
    DataWarning,
    ShortSampleError,
    TimeIndexError,
    suggestion,
)
from macrofin.models.checks import check_no_codes
from macrofin.models.time_index import as_times

MIN_RELEASES = 10


def percentile(values: pd.Series | np.ndarray, percent: float | list[float]) -> Any:
    """Stata's rule. A number for one percent, an array for several."""
    return np.nanpercentile(values, percent, method="averaged_inverted_cdf")


def check_releases(names: Iterable[str], releases: Iterable[str], argument: str) -> None:
    known = list(releases)
    for name in names:
        if name not in known:
            raise ConfigError(f"`{argument}` names '{name}', which is no release. {suggestion(name, known)}")


def _differences(calendar: pd.DataFrame) -> np.ndarray:
    if "release" in calendar and "actual" in calendar and "forecast" in calendar:
        # Rounded, so that 0.3 − 0.1 and 0.4 − 0.2 are the same surprise.
        return (calendar["actual"] - calendar["forecast"]).round(10).to_numpy(float)
    if "release" in calendar and "surprise" in calendar:
        return calendar["surprise"].to_numpy(float)
    raise DataError(
        "The calendar needs the columns release, actual and forecast, or release and surprise. "
        f"It has: {', '.join(map(str, calendar.columns))}."
    )


def standardised_surprises(
    calendar: pd.DataFrame, signs: Mapping[str, int] | None = None, winsorise_percent: float = 0.0
) -> pd.DataFrame:
    """Each release's surprises in units of their standard deviation.

    Parameters
    ----------
    calendar : pandas.DataFrame
        A row for each announcement, indexed by its date or time, with the columns `release` (its name), `actual` and
        `forecast`. A column `surprise` may stand in place of the last two.
    signs : mapping, optional
        -1 for the releases in which a high number is bad news, such as unemployment.
    winsorise_percent : float
        The percentage of each release's surprises that is clipped on each side.

    Returns
    -------
    pandas.DataFrame
        The calendar with the columns `clipped`, in the release's own units, and `surprise`.

    Notes
    -----
    s = sign × (actual − forecast), clipped, over its standard deviation with the divisor n − 1. It is not centred.
    The clipping points and the standard deviation are those of the whole calendar.

    References
    ----------
    Balduzzi, Elton and Green (2001), Economic news and bond prices, Journal of Financial and Quantitative Analysis.

    Examples
    --------
    The change in inflation stands in for a surprise here.

    >>> from macrofin import read_series
    >>> inflation = 100 * read_series("data/bundled/us_macro_monthly.csv")["CPIAUCSL"][:"2019"].pct_change()
    >>> calendar = pd.DataFrame({"release": "CPI", "actual": inflation, "forecast": inflation.shift()}).dropna()
    >>> surprises = standardised_surprises(calendar, signs={"CPI": -1}, winsorise_percent=2.5)
    >>> print(f"{surprises['surprise'].std():.2f}")
    1.00
    """
    if not 0 <= winsorise_percent < 50:
        raise ConfigError(f"`winsorise_percent` must be at least 0 and below 50, not {winsorise_percent}.")
    differences = _differences(calendar)
    if calendar["release"].isna().any():
        raise DataError("Some rows of the calendar name no release. Name them or drop them.")
    signs = signs or {}
    releases = calendar["release"].unique()
    check_releases(signs, releases, "signs")
    if not set(signs.values()) <= {1, -1}:
        raise ConfigError(f"`signs` must be 1 or -1, not {dict(signs)}.")
    clipped = np.full(len(calendar), np.nan)
    scaled = np.full(len(calendar), np.nan)
    for release in releases:
        rows = (calendar["release"] == release).to_numpy() & np.isfinite(differences)
        if rows.sum() < MIN_RELEASES:
            raise ShortSampleError(f"{release} has {rows.sum()} surprises; it needs {MIN_RELEASES}. Leave it out.")
        for column in calendar.columns.intersection(["actual", "forecast", "surprise"]):
            check_no_codes(calendar[column].to_numpy(float)[rows], calendar.index[rows], f"the {column} of {release}")
        signed = pd.Series(signs.get(release, 1) * differences[rows])
        lowest, highest = percentile(signed, [winsorise_percent, 100 - winsorise_percent])
        inside = signed.clip(lowest, highest)
        if inside.nunique() == 1:
            raise ConstantSeriesError(f"The surprise in {release} is the same on every date.")
        clipped[rows] = inside
        scaled[rows] = inside / inside.std()
    unknown = np.isnan(scaled)
    if unknown.any():
        message = f"{unknown.sum()} of {len(calendar)} announcements lack a value or a forecast, and have no surprise."
        warnings.warn(f"{message} Complete those rows or drop them.", DataWarning, stacklevel=2)
    return calendar.assign(clipped=clipped, surprise=scaled)


def by_event(surprises: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """A row for each time and a column for each release, from that or from a calendar with surprises."""
    if isinstance(surprises, pd.Series):
        return surprises.to_frame(surprises.name or "surprise")
    if "release" not in surprises:
        return surprises
    if "surprise" not in surprises:
        raise DataError("The calendar has no column `surprise`. Pass it through standardised_surprises first.")
    keys = pd.MultiIndex.from_arrays([as_times(surprises.index, "surprises"), surprises["release"]])
    if keys.has_duplicates:
        time, release = keys[keys.duplicated()][0]
        raise TimeIndexError(f"The calendar has {release} twice at {time}. Keep one row.")
    return surprises["surprise"].set_axis(keys).unstack()
