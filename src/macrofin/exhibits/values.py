"""Computed numbers, filed under the keys of the published ones."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

KEYS = ["exhibit", "row", "column", "statistic"]
_COLUMNS = [*KEYS, "value", "inputs", "tolerance", "comparable", "note"]


class Values:
    """Collects a study's numbers for `comparison.csv`."""

    def __init__(self) -> None:
        self._rows: list[tuple[Any, ...]] = []

    def add(
        self,
        key: tuple[str, str, str, str],
        value: float,
        inputs: Iterable[str],
        tolerance: float = np.nan,
        comparable: bool = True,
        note: str = "",
    ) -> None:
        """
        Parameters
        ----------
        key : exhibit, row, column and statistic
        inputs : the study's inputs that the number rests on; they decide whether it is scored
        tolerance : the absolute gap that still matches, where the printed digits are too strict
        comparable : false if the published number is no target; `note` says why
        """
        self._rows.append((*key, float(value), " ".join(sorted(set(inputs))), float(tolerance), comparable, note))

    def frame(self) -> pd.DataFrame:
        kinds = dict.fromkeys(_COLUMNS, "str") | {"value": "float", "tolerance": "float", "comparable": "bool"}
        return pd.DataFrame(self._rows, columns=_COLUMNS).astype(kinds)
