"""Standard errors that read as a Series, like those of every result, and can also be called."""

from collections.abc import Callable, Iterable

import pandas as pd

Tenors = Iterable[float] | None


class CallableErrors(pd.Series):
    """The parameters' standard errors. Called with tenors, it gives those of the decomposition.

    Anything computed from it is a plain Series.
    """

    def __init__(self, errors: pd.Series, of_decomposition: Callable[[Tenors], pd.DataFrame]) -> None:
        super().__init__(errors)
        self._of_decomposition = of_decomposition

    def __call__(self, tenors: Tenors = None) -> pd.DataFrame | pd.Series:
        # pandas calls a callable value with the frame, as in `tidy.assign(se=result.std_errors)`.
        if isinstance(tenors, pd.DataFrame | pd.Series) and tenors.index.isin(self.index).any():
            return pd.Series(self)
        return self._of_decomposition(tenors)
