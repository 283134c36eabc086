"""Vendor quotes that price the simulated curves under each currency's conventions, in the author's workbooks."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrofin.models.affine.yield_curves import zero_to_par
from macrofin.studies.term_premia.data.currencies import CURRENCIES, DOLLAR_SWAP, Leg
from macrofin.studies.term_premia.simulation.world import DAYS, QUOTED, dollar_curve, rng_for, simulated_curves
from macrofin.studies.vendor_files import autoregression, frame_rows
from macrofin.studies.workbook_writer import write_workbook

_SHORT = QUOTED[QUOTED < 1]
_LONG = QUOTED[QUOTED >= 1]


class Block(NamedTuple):
    """One instrument's quotes, with a column for each tenor."""

    currency: str
    type: str
    ticker: str  # with {} for the tenor
    floating: str
    source: str
    quotes: pd.DataFrame


def exchange_rate(code: str, seed: int) -> pd.Series:
    return pd.Series(np.exp(1 + autoregression(rng_for(seed, f"{code} fx"), len(DAYS), 0.999, sd=0.15)), DAYS).round(4)


def _side_quote(code: str, leg: Leg, seed: int) -> pd.DataFrame:
    """A basis spread or the dollar swap, which the main swap rate then makes up for."""
    if leg == DOLLAR_SWAP:
        return (dollar_curve(seed)[_LONG] + 0.2).round(4)
    level = autoregression(rng_for(seed, f"{leg.currency or code} {leg.type}"), len(DAYS), 0.99, -15, 10)
    return pd.DataFrame(np.outer(level, 1 + _LONG / 10), DAYS, _LONG).round(2)


def _swap_blocks(code: str, premium: pd.DataFrame, seed: int) -> Iterator[Block]:
    currency = CURRENCIES[code]
    mains: dict[Leg, pd.DataFrame] = {}
    before = (currency.cutoff or "2100") > DAYS
    periods = [(currency.legs, before)]
    if currency.cutoff:
        periods.append((currency.later_legs, ~before))
    for legs, days in periods:
        main, *sides = legs
        rate = premium[_LONG]
        for leg in (*sides, DOLLAR_SWAP):
            quote = _side_quote(code, leg, seed)
            rate = rate - leg.factor * quote
            owner = leg.currency or code
            yield Block(owner, leg.type, f"{owner}{leg.type}{{}} Curncy", "", "Bloomberg", quote)
        # Outside its own period a rate is off, so that using the wrong one shows.
        mains[main] = rate.where(pd.Series(days, DAYS), mains.get(main, rate + 0.3), axis=0)
    for leg, rate in mains.items():
        yield Block(code, leg.type, f"{code}SW{leg.floating}{{}} Curncy", leg.floating, "Bloomberg", rate)


def _forward_blocks(code: str, premium: pd.DataFrame, seed: int) -> Iterator[Block]:
    currency = CURRENCIES[code]
    spot = exchange_rate(code, seed)
    growth = 1 + premium[_SHORT] * _SHORT / 100
    if currency.inverted:
        growth = 1 / growth
    forward = growth.mul(spot, axis=0)
    if currency.forwards == "points":
        forward = forward.sub(spot, axis=0) * currency.divisor
    source = "WMR" if currency.forwards == "datastream" else "Bloomberg"
    tickers = {"datastream": f"US{code}{{}}F", "outrights": f"{code}+{{}} Curncy", "points": f"{code}{{}} Curncy"}
    yield Block(code, "SPT", f"{code} spot", "N/A", source, spot.to_frame(0.0))
    yield Block(code, "FWD", tickers[currency.forwards], "N/A", source, forward)


def _blocks(code: str, seed: int) -> Iterator[Block]:
    currency = CURRENCIES[code]
    curves = simulated_curves(code, seed)
    premium = curves["LCSYNT"] - dollar_curve(seed)[QUOTED]
    yield from _swap_blocks(code, premium, seed)
    yield from _forward_blocks(code, premium, seed)
    if currency.zero_quoted:
        quoted = 200 * np.expm1(curves["LCNOM"] / 200)
        ticker = f"I{code}{{}}Y Index"
    else:
        quoted = zero_to_par(curves["LCNOM"])
        ticker = f"C{code}{{}}Y Index"
    if currency.shifted:
        quoted = quoted.shift()
    yield Block(code, "LC", ticker, "N/A", "Bloomberg", quoted)


def _write_book(path: Path, blocks: Sequence[Block]) -> None:
    rows: list[list[str | float]] = [["Currency", "Type", "Ticker", "Name", "Tenor", "Floating Leg", "Source"]]
    columns = {}
    for block in blocks:
        for tenor in block.quotes:
            ticker = block.ticker.format(f"{tenor:g}")
            rows.append([block.currency, block.type, ticker, "SIMULATED", float(tenor), block.floating, block.source])
            columns[ticker] = block.quotes[tenor].round(9)
    write_workbook(path, {"Data": frame_rows(pd.DataFrame(columns), "Date", "#N/A N/A"), "Identifiers": rows})


def write_quotes(paths: Sequence[Path], codes: Sequence[str], seed: int) -> None:
    """The Bloomberg workbook, then the Datastream one."""
    blocks = {}  # by instrument, since currencies share the dollar's and the euro's swaps
    for code in codes:
        for block in _blocks(code, seed):
            blocks[block.currency, block.type, block.ticker] = block
    # A workbook cannot be without series, whichever currencies are chosen.
    filler = Block("XXX", "SPT", "XXX spot", "N/A", "WMR", exchange_rate("XXX", seed).to_frame(0.0))
    every = [*blocks.values(), filler]
    for path, vendor in zip(paths, ("Bloomberg", "WMR"), strict=True):
        _write_book(path, [block for block in every if block.source == vendor])
