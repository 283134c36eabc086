"""Rolling correlations, connectedness and principal components across countries."""

import logging
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from macrofin.errors import ShortSampleError
from macrofin.models.comovement import connectedness, explained_share, rolling_mean_correlation
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.data.currencies import CURRENCIES, advanced, emerging
from macrofin.studies.term_premia.data.panels import REPORTED, Curves
from macrofin.studies.term_premia.estimation.decomposition import OUTCOMES
from macrofin.studies.term_premia.settings import Connectedness

log = logging.getLogger(__name__)

Frames = Mapping[str, pd.DataFrame]
EM = "Emerging markets"
AE = "Advanced economies"
_SHOWN_TENORS = (0.25, 1.0, 5.0, 10.0)
_MOST_MISSING = 4
# The paper leaves these out for their short or patchy series.
_OMITTED = {"figure_c2": ("PHP",), "figure_c3": ("BRL", "KRW", "PHP", "THB", "NOK")}
_CRISIS = "2008-09"


def _across(curves: Curves, curve: str, codes: list[str], tenor: float) -> pd.DataFrame:
    panels = {code: curves.unbalanced(curve, code) for code in codes}
    across = pd.DataFrame({code: panel[tenor] for code, panel in panels.items() if tenor in panel})
    return across.loc[: curves.month_ends.iloc[-1]]


def _kept(codes: list[str], figure: str) -> list[str]:
    return [code for code in codes if code not in _OMITTED.get(figure, ())]


def _levels(frames: Frames, curves: Curves) -> Iterator[tuple[str, str, str, pd.DataFrame]]:
    """Each line's figure, panel and label, and the series by country behind it."""
    groups = {EM: emerging(curves.codes), AE: advanced(curves.codes)}
    for figure in ("figure_c1", "figure_c2"):
        for group, codes in groups.items():
            for tenor in _SHOWN_TENORS:
                yield figure, group, REPORTED[tenor], _across(curves, "LCNOM", _kept(codes, figure), tenor)

    figure = "figure_c3"
    markets = _kept(groups[EM], figure)
    economies = _kept(groups[AE], figure)
    yield figure, "Yields", "Emerging, nominal", _across(curves, "LCNOM", markets, 10.0)
    yield figure, "Yields", "Emerging, synthetic", _across(curves, "LCSYNT", markets, 10.0)
    yield figure, "Yields", "Advanced, nominal", _across(curves, "LCNOM", economies, 10.0)
    for part in ("expected_short_rate", "term_premium"):
        by_country = frames["daily"][part].xs(10.0, level="tenor").unstack("currency")
        yield figure, "Parts, emerging markets", OUTCOMES[part], by_country.filter(markets)
    yield figure, "Parts, emerging markets", "CIP deviation", _across(curves, "CIPDEV", markets, 10.0)


@accepts_mappings
def comovement_series(frames: Frames, settings: Connectedness) -> pd.DataFrame:
    """By (figure, panel, line, date). A line with too few countries or days is left out."""
    found = {}
    for figure, panel, label, levels in _levels(frames, Curves(frames["curves"])):
        key = (figure, panel, label)
        changes = levels.diff()
        countries = len(levels.columns)
        try:
            if figure != "figure_c1":
                found[key] = connectedness(changes, settings.window, settings.horizon)
            elif countries > 1:
                full_enough = changes.isna().sum(axis=1) <= min(_MOST_MISSING, countries - 2)
                found[key] = rolling_mean_correlation(changes[full_enough])
        except ShortSampleError as error:
            log.warning("%s: %s", ", ".join(key), error)
    return pd.concat(found, names=["figure", "panel", "line", "date"]).to_frame("value")


def _beyond(series: pd.Series, us: pd.Series) -> pd.Series:
    """The residual from a line in the US series."""
    rows = pd.concat({"own": series, "us": us}, axis=1, sort=True).dropna()
    if len(rows) <= 2:
        return series * np.nan
    coefficients = np.polyfit(rows["us"], rows["own"], 1)
    return rows["own"] - np.polyval(coefficients, rows["us"])


def principal_shares(frames: Frames) -> pd.DataFrame:
    """By (panel, row), the percent of variance that is explained, on month-ends."""
    curves = Curves(frames["curves"])
    found = {}
    for code in curves.codes:
        yields = curves.monthly(curves.balanced("LCNOM", code))
        found["Three components of each nominal curve", CURRENCIES[code].name] = explained_share(yields, 3)
    parts = frames["monthly"].xs(10.0, level="tenor")
    dollar = frames["kim_wright"].xs(10.0, level="tenor").assign(nominal=curves.get("LCNOM", "USD")[10.0])
    for group, codes in {EM: emerging(curves.codes), AE: advanced(curves.codes)}.items():
        if not codes:
            continue
        for name, label in OUTCOMES.items():
            across = parts[name].unstack("currency").filter(codes)
            found[f"{group}: first component of the 10-year series", label] = explained_share(across, 1)
            if name in dollar:
                rest = across[_CRISIS:].apply(_beyond, us=dollar[name])
                found[f"{group}: the same beyond the US series, from {_CRISIS}", label] = explained_share(rest, 1)
    shares = pd.Series(found).to_frame("share").rename_axis(["panel", "row"])
    return shares.sort_index(level="panel", sort_remaining=False)
