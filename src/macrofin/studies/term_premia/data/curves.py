"""From vendor quotes, or from the public panel of CIP deviations, to each currency's curves in percent."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from macrofin.errors import InputError
from macrofin.models.affine.yield_curves import nelson_siegel, par_to_zero
from macrofin.readers.ticker_books import Quotes
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, DOLLAR_SWAP, Currency, Leg
from macrofin.studies.term_premia.data.panels import REJECTED, TENORS
from macrofin.studies.term_premia.settings import TermPremiaSettings

log = logging.getLogger(__name__)

# In percentage points, and trading days. In the 2018 panel, sound tenors stay under 0.7 and faulty ones pass 2.
_LARGEST_KINK = 1.5
_KINK_DAYS = 250


def _select(quotes: Quotes, code: str, kind: str, wanted: pd.Series | bool = True, needed: bool = True) -> pd.DataFrame:
    tickers = quotes.tickers[(quotes.tickers["currency"] == code) & (quotes.tickers["type"] == kind) & wanted]
    if needed and tickers.empty:
        raise InputError(
            f"The quotes lack the {kind} tickers of {code}. Add them, or leave {code} out of 'term_premia.currencies'."
        )
    if tickers["tenor"].duplicated().any():
        twice = tickers[tickers["tenor"].duplicated(keep=False)]["ticker"].iloc[:4]
        raise InputError(
            f"The quotes have several {kind} tickers of one tenor for {code}: {', '.join(twice)}. Remove all but one."
        )
    return quotes.values[tickers.index].set_axis(tickers["tenor"].to_numpy(), axis=1).sort_index(axis=1)


def _sum(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """On the tenors that both have."""
    return first.add(second)[first.columns.intersection(second.columns)]


def _swap_premium(quotes: Quotes, code: str, legs: tuple[Leg, ...]) -> pd.DataFrame:
    def term(leg: Leg) -> pd.DataFrame:
        has_floating_leg = quotes.tickers["floating leg"].str.startswith(leg.floating)
        values = leg.factor * _select(quotes, leg.currency or code, leg.type, has_floating_leg)
        return values.fillna(0.0) if leg.optional else values

    terms = [term(leg) for leg in (*legs, DOLLAR_SWAP)]
    premium = reduce(_sum, terms)
    return premium.loc[:, premium.columns >= 1]


def _short_premium(quotes: Quotes, code: str, currency: Currency) -> pd.DataFrame:
    ticker = quotes.tickers["ticker"]
    from_datastream = quotes.tickers["source"].str.upper() == "WMR"
    is_outright = ticker.str.contains("+", regex=False)
    if currency.forwards == "datastream":
        vendor = from_datastream
        kind = ticker.str.endswith("F")
    else:
        vendor = ~from_datastream
        kind = is_outright if currency.forwards == "outrights" else ~is_outright
    spot = _select(quotes, code, "SPT", vendor).iloc[:, 0]
    forward = _select(quotes, code, "FWD", vendor & kind)
    if currency.forwards == "points":
        forward = (forward / currency.divisor).add(spot, axis=0)
    ratio = forward.loc[:, forward.columns < 1].div(spot.where(spot > 0), axis=0)
    if currency.inverted:
        ratio = 1 / ratio
    return 100 * (ratio - 1) / ratio.columns


def forward_premium(quotes: Quotes, code: str, currency: Currency) -> pd.DataFrame:
    long = _swap_premium(quotes, code, currency.legs)
    if currency.cutoff:
        later = _swap_premium(quotes, code, currency.later_legs)
        long = pd.concat([long[long.index < currency.cutoff], later[later.index >= currency.cutoff]])
    return _short_premium(quotes, code, currency).join(long)


def _government_quotes(quotes: Quotes, code: str, kind: str, needed: bool = True) -> pd.DataFrame:
    """Of two curves, the fair-value one, whose tickers start with C or P."""
    fair_value = _select(quotes, code, kind, quotes.tickers["ticker"].str.match("[CP]"), needed=False)
    return fair_value if fair_value.shape[1] else _select(quotes, code, kind, needed=needed)


def nominal_curve(quotes: Quotes, code: str, currency: Currency, smoothed: bool) -> pd.DataFrame:
    quoted = _government_quotes(quotes, code, "LC")
    quoted = quoted.loc[quoted.index.day_of_week < 5]
    if not smoothed:
        quoted = quoted.loc[:, quoted.columns <= 10]
    zeros = 200 * np.log1p(quoted / 200) if currency.zero_quoted else par_to_zero(quoted)
    if smoothed:
        zeros = nelson_siegel(zeros, TENORS)
    if currency.shifted:
        zeros = zeros.set_axis(zeros.index - pd.offsets.BDay())
    return zeros


def _stacked(
    found: dict[tuple[str, str], pd.DataFrame], dollar: pd.DataFrame, settings: TermPremiaSettings
) -> pd.DataFrame:
    """With the spreads, on the days of the sample that have a US yield."""
    days = dollar.loc[settings.sample.start : settings.sample.end].index
    for code in [code for curve, code in found if curve == "RHO"]:
        synthetic = _sum(dollar, found["RHO", code])
        nominal = found["LCNOM", code]
        found |= {
            ("LCSYNT", code): synthetic,
            ("LCSPRD", code): _sum(nominal, -dollar),
            ("CIPDEV", code): _sum(nominal, -synthetic),
        }
    frames = {("LCNOM", "USD"): dollar.loc[days]}
    for (curve, code), values in found.items():
        in_sample = values.loc[:, values.columns <= 10].reindex(days)
        frames[curve, code] = in_sample.loc[CURRENCIES[code].first_day :].dropna(how="all")
        if curve in ("LCNOM", "LCSYNT") and frames[curve, code].empty:
            raise InputError(
                f"{code} has no {curve} curve in the sample. Check its quotes, or leave it out of 'term_premia.currencies'."
            )
    return pd.concat(frames, names=["curve", "currency", "date"]).sort_index(axis=1).rename(columns=str)


def with_conventions(conventions: pd.DataFrame | None) -> dict[str, Currency]:
    """The table of currencies, overridden by what the author's workbook of tickers says."""
    currencies = dict(CURRENCIES)
    if conventions is None:
        return currencies
    for code, row in conventions.filter(CURRENCIES, axis=0).iterrows():
        currency = currencies[code]
        cutoff = currency.cutoff
        if currency.later_legs and pd.notna(row["cutoff"]):
            cutoff = f"{row['cutoff']:%Y-%m-%d}"
        currencies[code] = replace(currency, inverted=row["inverted"], divisor=row["divisor"], cutoff=cutoff)
    return currencies


@accepts_mappings
def curves_from_quotes(
    quotes: Quotes, dollar: pd.DataFrame, currencies: Mapping[str, Currency], settings: TermPremiaSettings
) -> pd.DataFrame:
    found = {}
    for code in settings.currencies or CURRENCIES:
        found["RHO", code] = forward_premium(quotes, code, currencies[code])
        found["LCNOM", code] = nominal_curve(quotes, code, currencies[code], settings.nelson_siegel)
        foreign = _government_quotes(quotes, code, "USD", needed=False)
        if len(foreign.columns):
            found["FCSPRD", code] = _sum(foreign, -dollar)
    return _stacked(found, dollar, settings)


def faulty_tenors(premium: pd.DataFrame) -> list[float]:
    """Tenors that lie far off the line between their neighbours for most of a year, as a dead or wrong swap quote does.

    A faulty tenor puts a smaller kink in its neighbours too, so only the worst goes at a time. Forwards under a year
    come from another market and take no part; the shortest and the longest swap cannot be judged.
    """
    swaps = premium.loc[:, premium.columns >= 1].dropna(how="all", axis=1).sort_index(axis=1)
    kinks = {}
    for before, tenor, after in zip(swaps.columns, swaps.columns[1:], swaps.columns[2:], strict=False):
        line = swaps[before] + (swaps[after] - swaps[before]) * (tenor - before) / (after - before)
        kinks[tenor] = (swaps[tenor] - line).dropna().rolling(_KINK_DAYS).median().abs().max()
    large = {tenor: kink for tenor, kink in kinks.items() if kink > _LARGEST_KINK}
    if not large:
        return []
    worst = max(large, key=lambda tenor: large[tenor])
    return sorted([worst, *faulty_tenors(swaps.drop(columns=worst))])


@accepts_mappings
def curves_from_cip(cip: pd.DataFrame, dollar: pd.DataFrame, settings: TermPremiaSettings) -> pd.DataFrame:
    """The nominal curve is an approximation: the panel's differential compares quoted yields, not zero rates."""
    available, _tenors, _dates = cip.index.levels
    found = {}
    for code in settings.currencies or CURRENCIES:
        if code not in available:
            raise InputError(f"The panel of CIP deviations has no {code}. Leave it out of 'term_premia.currencies'.")
        own = cip.loc[code].unstack("tenor")
        faulty = faulty_tenors(own["rho"])
        if faulty:
            tenors = ", ".join(f"{tenor:g}Y" for tenor in faulty)
            log.warning("%s: the forward premium at %s is far off its neighbours and is left out.", code, tenors)
            found[REJECTED, code] = own["rho"][faulty]
        found["RHO", code] = own["rho"].drop(columns=faulty)
        found["LCNOM", code] = _sum(dollar, own["diff_y"])
    return _stacked(found, dollar, settings)
