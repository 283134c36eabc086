"""Responses summed over horizons, with and without leads, and the error of their difference."""

import numpy as np

from macrofin.models.projections import joint
from macrofin.models.projections.covariance import Covariance
from macrofin.models.projections.model import LocalProjection
from macrofin.models.projections.regression import solve


class CumulatedResponses:
    """The sums over horizons 0 to `model.horizon`, for one shock in one time series.

    The regressions share their data, so a sum or a difference takes its error from the same sum or difference of
    their scores, date by date.
    """

    def __init__(self, model: LocalProjection) -> None:
        coefficients = []
        scores = []
        has_leads = []
        for horizon in range(model.horizon + 1):
            for leads in (False, True):
                regression = solve(model.equation(horizon, leads), unit_effects=False, time_effects=False)
                coefficients.append(regression.fit.params[0])
                scores.append(joint.scores_of(regression))
                has_leads.append(leads)
        values, self._sample = joint.aligned(scores)
        self._scores = values[:, 0, :]  # dates × regressions
        self._coefficients = np.array(coefficients)
        self._has_leads = np.array(has_leads)
        self.nobs = len(values)

    def _combination(self, weights: np.ndarray, bandwidth: int) -> tuple[float, float]:
        newey_west = Covariance("newey-west", bandwidth, small_sample=False)
        variance, _ = newey_west((self._scores @ weights)[:, None], self._sample, bandwidth)
        return float(weights @ self._coefficients), float(np.sqrt(variance.item()))

    def total(self, leads: bool, bandwidth: int) -> tuple[float, float]:
        """The sum and its standard error."""
        return self._combination(np.where(self._has_leads == leads, 1.0, 0.0), bandwidth)

    def difference(self, bandwidth: int) -> tuple[float, float]:
        """The sum with leads less the sum without, and its standard error."""
        return self._combination(np.where(self._has_leads, 1.0, -1.0), bandwidth)
