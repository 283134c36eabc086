"""Any one input, read as its import rule reads it."""

from collections.abc import Callable, Sequence

import pandas as pd

from macrofin.readers import rate_files, ticker_books
from macrofin.readers.prices import read_closes
from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.term_premia.settings import TermPremiaSettings

_ALL_FILES: dict[str, Callable[[Sequence[Source]], pd.DataFrame]] = {
    "quotes": lambda sources: ticker_books.read_quotes(sources).values,
    "macro": ticker_books.read_macro_book,
    "spf": rate_files.read_spf,
    # Their importers need a second input, so only the tables are checked.
    **dict.fromkeys(("zero_curve", "bills", "kim_wright_yields", "kim_wright_premia"), read_joined),
}
_ONE_FILE: dict[str, Callable[[Source], pd.DataFrame | pd.Series]] = {
    "conventions": ticker_books.read_conventions,
    "cip": rate_files.read_cip,
    "surprises": rate_files.read_policy_surprises,
    "consensus": rate_files.read_consensus,
    "figure_series": rate_files.read_figure_series,
    "monthly_macro": rate_files.read_monthly_macro,
    "policy_rates": rate_files.read_policy_rates,
    "vix": read_closes,
    **dict.fromkeys(("epu_us", "epu_global", "production"), rate_files.read_last_series),
}


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: TermPremiaSettings) -> pd.DataFrame | pd.Series:
    if name in _ALL_FILES:
        return _ALL_FILES[name](sources)
    return _ONE_FILE[name](sources[0])
