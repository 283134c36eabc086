"""From daily prices and monthly levels to the panel's variables."""

import logging

import numpy as np
import pandas as pd

from macrofin.errors import DataError, InputError
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.screening import screen, trading_days
from macrofin.studies.firm_panel.settings import FirmPanelSettings, Sample

log = logging.getLogger(__name__)

MACRO_LABELS = {
    "d_p": "Inflation",
    "d_ip": "Industrial production growth",
    "d_p_oil": "Oil price growth",
    "d_ue": "Unemployment growth",
    "d_m2": "M2 growth",
    "d_DS": "Change in the default spread",
    "d_TS": "Change in the term spread",
    "d_TB": "Change in the bill rate",
}
RATES = ("DS", "TS", "TB")
_TECHNOLOGY = dict.fromkeys(
    ("Information Technology", "Telecommunication Services", "Telecommunications Services"), "IT&Telecom"
)


def macro_variables(raw: pd.DataFrame) -> pd.DataFrame:
    """The paper's eight series from FRED's, as fractions, and the three rates in levels."""

    def series(*names: str) -> pd.Series:
        for name in names:
            if name.upper() in raw:
                return raw[name.upper()]
        raise InputError(f"The macro files have no series {' or '.join(names)}. Add it to 'firm_panel.inputs.macro'.")

    raw = raw.rename(columns=str.upper)
    from_labour_force = "UNEMPLOY" not in raw and "CLF16OV" in raw
    unemployed = series("CLF16OV") - series("CE16OV") if from_labour_force else series("UNEMPLOY")
    levels = {
        "d_p": series("CPIAUCSL"),
        "d_ip": series("INDPRO"),
        "d_p_oil": series("OILPRICEx", "WTISPLC"),
        "d_ue": unemployed,
        "d_m2": series("M2SL"),
    }
    rates = {
        "DS": (series("BAA") - series("AAA")) / 100,
        "TS": (series("GS10") - series("TB3MS")) / 100,
        "TB": series("TB3MS") / 100,
    }
    growth = {name: np.log(level.where(level > 0)).diff() for name, level in levels.items()}
    changes = {f"d_{name}": rate.diff() for name, rate in rates.items()}
    return pd.DataFrame(growth | changes | rates)


@accepts_mappings
def sample_months(prices: pd.DataFrame, macro: pd.DataFrame, sample: Sample) -> pd.PeriodIndex:
    """An end that is not set is as far as prices and macro series both reach."""
    covered = macro.dropna().index if macro.shape[1] else prices.index.to_period("M")
    whole = (prices.index[-1] + pd.Timedelta(days=5)).to_period("M") - 1
    first = sample.start or max(prices.index[0].to_period("M") + 1, covered[0])
    months = pd.period_range(first, sample.end or min(whole, covered[-1]), freq="M", name="month")
    if len(months) < 2:
        raise DataError("Prices, macro series and 'firm_panel.sample' have no months in common.")
    if months[-1] == whole + 1 == prices.index[-1].to_period("M"):
        raise DataError(
            f"The prices end on {prices.index[-1]:%Y-%m-%d}, so {months[-1]} is not a whole month. "
            "Set 'firm_panel.sample.end' to an earlier one."
        )
    absent = macro.reindex(months).isna()
    if absent.any(axis=None):
        month, name = absent.stack(future_stack=True).idxmax()
        raise DataError(f"The macro series {name} has no value for {month}. Fill it in, or change 'firm_panel.sample'.")
    return months


def monthly_moments(prices: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Simple returns, and the root of the summed squared daily returns from each month's second day."""
    months = prices.index.to_period("M")
    filled = prices.ffill()
    after_first_day = months.duplicated()[:, None]
    within = (filled / filled.shift() - 1).where(after_first_day & prices.notna())
    ends = filled.groupby(months).last()
    returns = ends / ends.shift() - 1
    volatility = np.sqrt((within**2).groupby(months).sum())
    return returns.iloc[1:], volatility.iloc[1:]


def by_month(frame: pd.DataFrame) -> pd.DataFrame:
    means = frame.groupby(frame.index.to_period("M")).mean()
    return means.reindex(pd.period_range(means.index[0], means.index[-1]))


@accepts_mappings
def build_panel(
    prices: pd.DataFrame, firms: pd.DataFrame, macro: pd.DataFrame, settings: FirmPanelSettings
) -> dict[str, pd.DataFrame]:
    """`macro` is indexed by month and enters as it is."""
    months = sample_months(prices, macro, settings.sample)
    prices = trading_days(prices, months)
    findings = screen(prices, firms, months, settings.screen)
    dropped = findings[findings["drops_firm"]]
    kept = firms.drop(dropped["ticker"], errors="ignore").replace({"industry": _TECHNOLOGY})
    if len(kept) < 2:
        reasons = ", ".join(f"{count} {name}" for name, count in dropped["finding"].value_counts().items())
        raise DataError(
            f"Fewer than two firms are usable from {months[0]} to {months[-1]} ({reasons}). Check the tickers and the sample."
        )
    if len(dropped):
        log.warning("%d firms are used and %d dropped; screening.csv says why.", len(kept), dropped["ticker"].nunique())
    sector_of = {}
    for sector, industries in settings.sectors.items():
        for industry in industries or ():
            sector_of[industry] = str(sector)
    kept["sector"] = kept["sector"].where(kept["sector"] != "", kept["industry"].replace(sector_of))
    order = {industry: rank for rank, industry in enumerate(sector_of)}
    kept = (
        kept.assign(rank=kept["industry"].map(order))
        .sort_values(["sector", "rank", "industry", "ticker"])
        .drop(columns="rank")
    )
    returns, volatility = monthly_moments(prices[kept.index])
    monthly = {"returns": returns, "volatility": volatility, "macro": macro.reindex(months)}
    frames = {name: frame.rename_axis("month").to_timestamp() for name, frame in monthly.items()}
    return frames | {"firms": kept, "screening": findings}
