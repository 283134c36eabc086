"""Any one input, read as its import rule reads it."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.prices import read_high_low_close
from macrofin.readers.series import read_one
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.sv_midas.settings import SvMidasSettings


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: SvMidasSettings) -> pd.DataFrame | pd.Series:
    if name.endswith("_prices"):
        return read_high_low_close(sources[0], settings.sample.start)
    return read_one(sources[0], "value")
