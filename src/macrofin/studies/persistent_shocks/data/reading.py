"""Any one input, read as its import rule reads it."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.shock_files import read_shock_file
from macrofin.readers.source import Source
from macrofin.settings.mappings import accepts_mappings
from macrofin.studies.persistent_shocks.settings import PersistentShocksSettings


@accepts_mappings
def read_input(name: str, sources: Sequence[Source], settings: PersistentShocksSettings) -> pd.DataFrame:
    return pd.concat(read_shock_file(name, source) for source in sources)
