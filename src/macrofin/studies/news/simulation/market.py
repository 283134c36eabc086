"""Simulated announcements and minute bars, in Bloomberg's and TickData's layouts, with known effects."""

from collections.abc import Mapping
from itertools import cycle
from pathlib import Path

import numpy as np
import pandas as pd

from macrofin.files import atomic
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.news.data.calendar_days import calendar_days, carried_forward
from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.data.variables import releases
from macrofin.studies.news.data.window_returns import minute_of_day
from macrofin.studies.news.estimation.specifications import CASH_OPENS
from macrofin.studies.news.settings import NewsSettings
from macrofin.studies.news.simulation.truth import MINUTE_NOISE, TRUE_GAMMA, TRUE_SLOPES
from macrofin.studies.workbook_writer import Rows, write_workbook

WEEKLY = "INJCJC"
_THURSDAY = 3
MISSING_BARS = 0.002


@accepts_mappings
def simulate_announcements(
    rng: np.random.Generator, trading_days: pd.DatetimeIndex, settings: NewsSettings
) -> pd.DataFrame:
    day_of_month = pd.Series(0, trading_days).groupby(trading_days.to_period("M")).cumcount().to_numpy()
    frames = []
    for number, code in enumerate(releases(settings)):
        if code == WEEKLY:
            dates = trading_days[trading_days.day_of_week == _THURSDAY]
        else:
            dates = trading_days[day_of_month == (2 * number) % 15]
        forecast = np.round(100 + 5 * rng.standard_normal(len(dates)), 1)
        actual = np.round(forecast + 2 * rng.standard_t(8, len(dates)), 1)
        frames.append(pd.DataFrame({"release": code, "date": dates, "actual": actual, "forecast": forecast}))
    return pd.concat(frames, ignore_index=True)


@accepts_mappings
def true_effects(surprises: pd.DataFrame, sqrt_tau: pd.Series, settings: NewsSettings) -> pd.Series:
    """The price jump in percent, by (date, slot). `sqrt_tau` is demeaned."""
    slopes = dict(zip(releases(settings), cycle(TRUE_SLOPES)))
    scale = 1 + TRUE_GAMMA * sqrt_tau[surprises["date"]].to_numpy()
    jumps = surprises["surprise"] * surprises["release"].map(slopes) * scale
    return jumps.groupby([surprises["date"], surprises["slot"]]).sum()


def _write_bloomberg(path: Path, announcements: pd.DataFrame) -> None:
    sheets: dict[str, Rows] = {}
    for number, (code, rows) in enumerate(announcements.groupby("release", sort=False), 1):
        title = [["SIMULATED"], ["Start Date"], ["End Date"], ["Code", code], []]
        header: Rows = [
            ["Dates", "ECO_RELEASE_DT", "BN_SURVEY_MEDIAN", "ACTUAL_RELEASE"],
            [None, "#N/A N/A", "#N/A N/A", "#N/A N/A"],
        ]
        data = [[row.date, int(f"{row.date:%Y%m%d}"), row.forecast, row.actual] for row in rows.itertuples()]
        sheets[f"Sheet{number}"] = [*title, *header, *data, [None, 19000101, "--", "#N/A N/A"]]
    write_workbook(path, sheets)


def _bars(rng: np.random.Generator, effects: pd.Series, slots: list[str], reach: int) -> pd.DataFrame:
    """Random walks in Chicago time that jump in the minute after each release."""
    days = effects.index.unique("date")
    steps = np.arange(-reach, reach + 1)
    minutes = np.unique([minute_of_day(slot) + steps for slot in slots]).astype(int)
    moves = MINUTE_NOISE * rng.standard_normal((len(days), len(minutes)))
    for slot in slots:
        minute_after = np.searchsorted(minutes, minute_of_day(slot) + 1)
        moves[:, minute_after] += effects.xs(slot, level="slot").reindex(days, fill_value=0)
    times = [f"{minute // 60 - 1:02}:{minute % 60:02}" for minute in minutes]
    bars = pd.DataFrame(
        {
            "Symbol": "SIMULATED",
            "Date": np.repeat(days.strftime("%m/%d/%Y"), len(times)),
            "Time": np.tile(times, len(days)),
            "Close": np.round(2000 * np.exp(moves.cumsum(axis=1) / 100), 4).ravel(),
        }
    )
    return bars[rng.uniform(size=len(bars)) > MISSING_BARS]


@accepts_mappings
def write_market(files: Mapping[str, list[Path]], volatility: pd.DataFrame, settings: NewsSettings) -> None:
    """Write those of announcements, futures, cash and euro that are in `files`."""
    rng = np.random.default_rng([settings.seed, 0])
    days = calendar_days(settings.sample)
    announcements = simulate_announcements(rng, volatility.index.intersection(days), settings)
    sqrt_tau = np.sqrt(carried_forward(volatility["tau"], days))
    effects = true_effects(standardised_surprises(announcements, settings), sqrt_tau - sqrt_tau.mean(), settings)
    for path in files.get("announcements", []):
        _write_bloomberg(path, announcements)
    slots = sorted(effects.index.unique("slot"))
    early = [slot for slot in slots if slot <= CASH_OPENS]
    late = [slot for slot in slots if slot > CASH_OPENS]
    halves = [early, late] if early and late else [slots, slots]
    reach = max([settings.window, *settings.other_windows]) + 1
    slots_by_file = {"futures": halves, "euro": halves, "cash": [late or slots]}
    for number, (market, parts) in enumerate(slots_by_file.items(), 1):
        for path, part in zip(files.get(market, []), parts, strict=False):
            market_rng = np.random.default_rng([settings.seed, number, minute_of_day(min(part))])
            with atomic(path) as temporary:
                _bars(market_rng, effects, part, reach).to_csv(temporary, index=False)
