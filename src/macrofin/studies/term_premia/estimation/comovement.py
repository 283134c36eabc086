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
EM, AE = "Emerging markets", "Advanced economies"
_SHOWN_TENORS, _MOST_MISSING = (0.25, 1.0, 5.0, 10.0), 4
# The paper leaves these out for their short or patchy series.
_OMITTED = {"figure_c2": ("PHP",), "figure_c3": ("BRL", "KRW", "PHP", "THB", "NOK")}
_CRISIS = "2008-09"


def _across(curves: Curves, curve: str, codes: list[str], tenor: float) -> pd.DataFrame:
    panels = {code: curves.unbalanced(curve, code) for code in codes}
    return pd.DataFrame({code: panel[tenor] for code, panel in panels.items() if tenor in panel}).loc[
        : curves.month_ends.iloc[-1]
    ]


def _levels(frames: Frames, curves: Curves) -> Iterator[tuple[tuple[str, str, str], pd.DataFrame]]:
    groups = {EM: emerging(curves.codes), AE: advanced(curves.codes)}
    for figure in ("figure_c1", "figure_c2"):
        for group, codes in groups.items():
            kept = [code for code in codes if code not in _OMITTED.get(figure, ())]
            yield from (
                ((figure, group, REPORTED[tenor]), _across(curves, "LCNOM", kept, tenor)) for tenor in _SHOWN_TENORS
            )
    few = {group: [code for code in codes if code not in _OMITTED["figure_c3"]] for group, codes in groups.items()}
    for label, curve, group in (
        ("Emerging, nominal", "LCNOM", EM),
        ("Emerging, synthetic", "LCSYNT", EM),
        ("Advanced, nominal", "LCNOM", AE),
    ):
        yield ("figure_c3", "Yields", label), _across(curves, curve, few[group], 10.0)
    for part in ("expected_short_rate", "term_premium"):
        yield (
            ("figure_c3", "Parts, emerging markets", OUTCOMES[part]),
            frames["daily"][part].xs(10.0, level="tenor").unstack("currency").filter(few[EM]),
        )
    yield ("figure_c3", "Parts, emerging markets", "CIP deviation"), _across(curves, "CIPDEV", few[EM], 10.0)


@accepts_mappings
def comovement_series(frames: Frames, settings: Connectedness) -> pd.DataFrame:
    """By (figure, panel, line, date). A line with too few countries or days is left out."""
    found = {}
    for key, levels in _levels(frames, Curves(frames["curves"])):
        changes = levels.diff()
        try:
            if key[0] != "figure_c1":
                found[key] = connectedness(changes, settings.window, settings.horizon)
            elif levels.shape[1] > 1:
                found[key] = rolling_mean_correlation(
                    changes[changes.isna().sum(axis=1) <= min(_MOST_MISSING, levels.shape[1] - 2)]
                )
        except ShortSampleError as error:
            log.warning("%s: %s", ", ".join(key), error)
    return pd.concat(found, names=["figure", "panel", "line", "date"]).to_frame("value")


def _beyond(series: pd.Series, us: pd.Series) -> pd.Series:
    rows = pd.concat([series, us], axis=1, sort=True).dropna()
    return (
        rows.iloc[:, 0] - np.polyval(np.polyfit(rows.iloc[:, 1], rows.iloc[:, 0], 1), rows.iloc[:, 1])
        if len(rows) > 2
        else series * np.nan
    )


def principal_shares(frames: Frames) -> pd.DataFrame:
    """By (panel, row), the percent of variance that is explained, on month-ends."""
    curves, found = Curves(frames["curves"]), {}
    for code in curves.codes:
        found["Three components of each nominal curve", CURRENCIES[code].name] = explained_share(
            curves.monthly(curves.balanced("LCNOM", code)), 3
        )
    parts = frames["monthly"].xs(10.0, level="tenor")
    dollar = frames["kim_wright"].xs(10.0, level="tenor").assign(nominal=curves.get("LCNOM", "USD")[10.0])
    for group, codes in {EM: emerging(curves.codes), AE: advanced(curves.codes)}.items():
        for name, label in OUTCOMES.items() if codes else ():
            across = parts[name].unstack("currency").filter(codes)
            found[f"{group}: first component of the 10-year series", label] = explained_share(across, 1)
            if name in dollar:
                rest = across[_CRISIS:].apply(_beyond, us=dollar[name])
                found[f"{group}: the same beyond the US series, from {_CRISIS}", label] = explained_share(rest, 1)
    return (
        pd.Series(found).to_frame("share").rename_axis(["panel", "row"]).sort_index(level="panel", sort_remaining=False)
    )
