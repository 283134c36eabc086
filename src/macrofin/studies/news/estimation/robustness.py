"""Claims N2 and N3 under every combination of choices."""

from collections.abc import Mapping
from itertools import product

import pandas as pd

from macrofin.exhibits.evidence import Evidence, Published
from macrofin.studies.news.data.analysis_data import analysis_data
from macrofin.studies.news.data.surprises import standardised_surprises
from macrofin.studies.news.data.variables import REPAIRED, VOLATILITY
from macrofin.studies.news.estimation.claim_fits import LEVEL, Fits
from macrofin.studies.news.estimation.claim_tests import ClaimTests
from macrofin.studies.news.estimation.context import Context

DAY_BEFORE = {"same day": False, "day before": True}
CLIPPING = {"none": 0.0, "2.5%": 2.5}
YEARS_LEFT_OUT = {"all": (), "without 2020": (2020,), "without 2008-09": (2008, 2009)}


def _rows(frames: Mapping[str, pd.DataFrame], context: Context, percent: float) -> pd.DataFrame:
    """The analysis data for the context's window, with the surprises clipped by `percent`."""
    window = context.settings.window
    if str(window) not in frames["futures"]:
        return pd.DataFrame({"date": pd.to_datetime([])})
    span = context.span
    settings = context.settings.model_copy(update={"sample": span, "winsorise_percent": percent})
    surprises = standardised_surprises(frames["announcements"], settings)
    components = [*VOLATILITY, *(name + REPAIRED for name in VOLATILITY)]
    daily = frames["daily"].loc[span.start : span.end, components]
    return analysis_data(surprises, {"futures": frames["futures"]}, daily, window)


def window_evidence(frames: Mapping[str, pd.DataFrame], context: Context, published: Published) -> pd.DataFrame:
    """Every combination at the context's window. `frames` has the announcements, the futures and the daily series."""
    minutes = context.settings.window
    window = "1 minute" if minutes == 1 else f"{minutes} minutes"
    found = []
    for clipping, percent in CLIPPING.items():
        data = _rows(frames, context, percent)
        for volatility, years in product(DAY_BEFORE, YEARS_LEFT_OUT):
            # The rows keep their numbers, so that no Newey-West lag bridges the years left out.
            kept = data[~data["date"].dt.year.isin(YEARS_LEFT_OUT[years])]
            choices = {"Volatility": volatility, "Window": window, "Clipping": clipping, "Years": years}
            tests = ClaimTests(Fits(kept, context, DAY_BEFORE[volatility]), published, Evidence(LEVEL, choices))
            tests.long_term_volatility()
            tests.which_component()
            found.append(tests.evidence.frame())
    return pd.concat(found, ignore_index=True)
