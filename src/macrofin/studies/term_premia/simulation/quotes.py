"""Vendor quotes that price the simulated curves under each currency's conventions, in the author's workbooks."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrofin.models.affine.yield_curves import zero_to_par
from macrofin.studies.term_premia.data.currencies import CURRENCIES, DOLLAR_SWAP, Leg
from macrofin.studies.term_premia.simulation.world import DAYS, QUOTED, dollar_curve, rng_for, simulated_curves
from macrofin.studies.vendor_files import autoregression, frame_rows
from macrofin.studies.workbook_writer import write_workbook

Block = tuple[
    str, str, str, str, str, pd.DataFrame
]  # currency, type, ticker with {} for the tenor, floating leg, source, quotes
_LONG = QUOTED[QUOTED >= 1]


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
    for (main, *sides), days in ((currency.legs, before), *[(currency.later_legs, ~before)] * bool(currency.cutoff)):
        rate = premium[_LONG]
        for leg in (*sides, DOLLAR_SWAP):
            quote = _side_quote(code, leg, seed)
            rate = rate - leg.factor * quote
            yield leg.currency or code, leg.type, f"{leg.currency or code}{leg.type}{{}} Curncy", "", "Bloomberg", quote
        # Outside its own period a rate is off, so that using the wrong one shows.
        mains[main] = rate.where(pd.Series(days, DAYS), mains.get(main, rate + 0.3), axis=0)
    yield from (
        (code, leg.type, f"{code}SW{leg.floating}{{}} Curncy", leg.floating, "Bloomberg", rate)
        for leg, rate in mains.items()
    )


def _forward_blocks(code: str, premium: pd.DataFrame, seed: int) -> Iterator[Block]:
    currency, spot = CURRENCIES[code], exchange_rate(code, seed)
    growth = 1 + premium[QUOTED[:2]] * QUOTED[:2] / 100
    outright = (1 / growth if currency.inverted else growth).mul(spot, axis=0)
    source = "WMR" if currency.forwards == "datastream" else "Bloomberg"
    ticker = {"datastream": f"US{code}{{}}F", "outrights": f"{code}+{{}} Curncy", "points": f"{code}{{}} Curncy"}[
        currency.forwards
    ]
    yield code, "SPT", f"{code} spot", "N/A", source, spot.to_frame(0.0)
    yield (
        code,
        "FWD",
        ticker,
        "N/A",
        source,
        outright.sub(spot, axis=0) * currency.divisor if currency.forwards == "points" else outright,
    )


def _blocks(code: str, seed: int) -> Iterator[Block]:
    currency, curves = CURRENCIES[code], simulated_curves(code, seed)
    premium = curves["LCSYNT"] - dollar_curve(seed)[QUOTED]
    yield from _swap_blocks(code, premium, seed)
    yield from _forward_blocks(code, premium, seed)
    quoted = 200 * np.expm1(curves["LCNOM"] / 200) if currency.zero_quoted else zero_to_par(curves["LCNOM"])
    yield (
        code,
        "LC",
        f"{'I' if currency.zero_quoted else 'C'}{code}{{}}Y Index",
        "N/A",
        "Bloomberg",
        quoted.shift(int(currency.shifted)),
    )


def write_quotes(paths: Sequence[Path], codes: Sequence[str], seed: int) -> None:
    """The Bloomberg workbook, then the Datastream one."""
    blocks = {block[:3]: block for code in codes for block in _blocks(code, seed)}
    # A workbook cannot be without series, whichever currencies are chosen.
    blocks["XXX", "SPT", ""] = ("XXX", "SPT", "XXX spot", "N/A", "WMR", exchange_rate("XXX", seed).to_frame(0.0))
    for path, vendor in zip(paths, ("Bloomberg", "WMR"), strict=True):
        rows: list[list[Any]] = [["Currency", "Type", "Ticker", "Name", "Tenor", "Floating Leg", "Source"]]
        columns = {}
        for code, kind, pattern, floating, source, quotes in (block for block in blocks.values() if block[4] == vendor):
            for tenor in quotes:
                rows.append([code, kind, pattern.format(f"{tenor:g}"), "SIMULATED", float(tenor), floating, source])
                columns[rows[-1][2]] = quotes[tenor].round(9)
        write_workbook(path, {"Data": frame_rows(pd.DataFrame(columns), "Date", "#N/A N/A"), "Identifiers": rows})
