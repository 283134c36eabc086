"""How `check_inputs` reads the inputs of a study that has no reader of its own."""

from collections.abc import Sequence

import pandas as pd

from macrofin.readers.series import read_joined
from macrofin.readers.source import Source
from macrofin.settings.block import Settings


def read_input(name: str, sources: Sequence[Source], settings: Settings) -> pd.DataFrame:
    return read_joined(sources)
