"""Any one input, read as its import rule reads it."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.firms import read_firm_prices, read_firms
from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.firm_panel.data.panel import by_month, macro_variables
from macrofin.studies.firm_panel.settings import FirmPanelSettings


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: FirmPanelSettings) -> pd.DataFrame:
    if name == "macro":
        return macro_variables(by_month(read_joined(sources)))
    if name == "prices":
        return read_firm_prices(sources)
    return read_firms(sources[0])
