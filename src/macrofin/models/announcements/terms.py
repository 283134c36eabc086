"""The regressors of an announcement regression, and their names."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrofin.models.regression.scaled_slopes import Design

LINEAR = "linear"
PIECEWISE = "piecewise"
QUADRATIC = "quadratic"
FORMS = (LINEAR, PIECEWISE, QUADRATIC)


@dataclass(frozen=True)
class Terms:
    """`groups` has the group of every release. The other fields are as in `AnnouncementRegression`."""

    groups: Mapping[str, str]
    form: str = LINEAR
    positive_squares: Collection[str] = ()
    interacted: bool = False

    def _of_release(self, release: str, surprise: np.ndarray, states: pd.DataFrame) -> dict[str, np.ndarray]:
        terms = {}
        if self.form == PIECEWISE:
            terms["good"] = np.where(surprise < 0, 0.0, surprise)
            terms["bad"] = np.where(surprise > 0, 0.0, surprise)
        else:
            terms["beta"] = surprise
        if self.form == QUADRATIC:
            squared = np.maximum(surprise, 0) if release in self.positive_squares else surprise
            terms["square"] = squared**2
        if self.interacted:
            for name, state in states.items():
                kind = "interaction" if states.shape[1] == 1 else f"interaction:{name}"
                terms[kind] = surprise * state.to_numpy()
        return terms

    def design(self, surprises: pd.DataFrame, states: pd.DataFrame, controls: pd.DataFrame) -> Design:
        """The three frames have the same rows."""
        columns = {"const": np.ones(len(surprises))}
        for name, control in controls.items():
            columns[f"level:{name}"] = control.to_numpy()
        groups = {}
        for release, group in self.groups.items():
            for kind, values in self._of_release(release, surprises[release].to_numpy(), states).items():
                columns[f"{kind}:{release}"] = values
                groups[f"{kind}:{release}"] = group
        return Design(pd.DataFrame(columns), groups, states[[]] if self.interacted else states)
