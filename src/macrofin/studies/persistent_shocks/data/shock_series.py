"""The eight shocks, and the variables of the applications, from the imported files."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macrofin.errors import DataError


class Shock(NamedTuple):
    source: str
    measures: str
    units: str


SHOCKS = {
    "discoveries": Shock("Arezki, Ramey and Sheng (2017)", "Oil discoveries", "% of GDP"),
    "uk_taxes": Shock("Cloyne (2013)", "UK taxes", "% of GDP"),
    "uk_monetary": Shock("Cloyne and Hürtgen (2016)", "UK monetary policy", "Percentage points"),
    "us_surprises": Shock("Gertler and Karadi (2015)", "US rate surprises", "Percentage points"),
    "consolidations": Shock("Guajardo, Leigh and Pescatori (2014)", "Fiscal consolidations", "% of GDP"),
    "spending": Shock("Ramey and Zubairy (2018)", "Military news", "Share of trend GDP"),
    "us_monetary": Shock("Romer and Romer (2004)", "US monetary policy", "Percentage points"),
    "taxes": Shock("Romer and Romer (2010)", "US taxes", "% of GDP"),
}


def on_full_calendar(frame: pd.DataFrame, frequency: str = "Q") -> pd.DataFrame:
    """Indexed by every period from the first to the last, so that a shift cannot bridge a gap."""
    frame = frame.dropna(how="all")
    frame = frame.set_axis(frame.index.to_period(frequency))
    if frame.index.has_duplicates:
        raise DataError(f"The data must be quarterly, but {frame.index[frame.index.duplicated()][0]} has several rows.")
    return frame.reindex(pd.period_range(frame.index[0], frame.index[-1]))


def spending_variables(raw: pd.DataFrame, threshold: float) -> pd.DataFrame:
    """Output y, spending g and military news x as shares of trend GDP, with the slack and ZLB states."""
    raw = on_full_calendar(raw.dropna(subset="rgdp_pott6"))
    trend = raw["rgdp_pott6"]
    unemployment = raw["unemp"]
    slack = (unemployment >= threshold).astype(float).where(unemployment.notna())
    # Stata counts a missing rate (1889) as above the threshold, which shapes the published Blanchard-Perotti numbers.
    before_first_rate = unemployment.ffill().isna()
    variables = {
        "y": raw["rgdp"] / trend,
        "g": raw["ngov"] / raw["pgdp"] / trend,
        "x": raw["news"] / (trend * raw["pgdp"]).shift(),
        "slack": slack.mask(before_first_rate, 1.0),
    }
    if "zlb_dummy" in raw:
        variables["zlb"] = raw["zlb_dummy"]
    return pd.DataFrame(variables).dropna(subset="y")


def tax_variables(raw: pd.DataFrame) -> pd.DataFrame:
    raw = on_full_calendar(raw)
    if (raw["gdp"] <= 0).any():
        raise DataError("The tax data's `gdp` must be the level of real GDP, but some values are not positive.")
    level = 100 * np.log(raw["gdp"])
    return pd.DataFrame({"x": raw["shock"], "level": level, "growth": level.diff()})


def shock_of(name: str, raw: pd.DataFrame, sample: list[str | None]) -> pd.Series:
    """The series within `sample`, its first and last month."""
    series = spending_variables(raw, 0.0)["x"].to_timestamp() if name == "spending" else raw["shock"]
    months = series.index.get_level_values(-1).to_period("M")
    first, last = sample
    inside = (months >= (first or months.min())) & (months <= (last or months.max()))
    return series[inside].dropna().rename(SHOCKS[name].measures)
