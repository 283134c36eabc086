"""The covariance of one horizon's coefficients."""

from dataclasses import dataclass

import numpy as np

from macrofin.errors import ConfigError, ShortSampleError, suggestion
from macrofin.models.regression.least_squares import automatic_lags, bartlett, rule_of_thumb_lags, sum_by

KINDS = ("newey-west", "hc1", "clustered", "driscoll-kraay")
_RULES = ("horizon", "auto", "rule")


@dataclass(frozen=True)
class Sample:
    """Where each row of a regression sits, and how many coefficients it has."""

    units: np.ndarray
    periods: np.ndarray
    slopes: int
    effects: int


@dataclass(frozen=True)
class Covariance:
    kind: str
    bandwidth: int | str
    small_sample: bool

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise ConfigError(f"Unknown covariance '{self.kind}'. {suggestion(self.kind, KINDS)}")
        if self.bandwidth not in _RULES and not (isinstance(self.bandwidth, int) and self.bandwidth >= 0):
            raise ConfigError(
                f"The bandwidth must be a number of lags or one of {', '.join(_RULES)}, not {self.bandwidth!r}."
            )

    def _periods(self, sample: Sample, spacing: int) -> np.ndarray:
        if self.kind == "driscoll-kraay":  # periods without data are closed up, as in Stata's xtscc
            return np.cumsum(np.bincount(sample.periods) > 0)[sample.periods] - 1
        # Units are laid end to end, so far apart that no lag reaches from one into the next.
        return sample.periods + sample.units * (sample.periods.max() + spacing + 1)

    def lags(self, sample: Sample, horizon: int, summed_scores: np.ndarray | None) -> int:
        if self.kind in ("hc1", "clustered"):
            return 0
        if self.bandwidth == "horizon":
            return horizon + 1
        if self.bandwidth == "rule":
            return rule_of_thumb_lags(int(np.count_nonzero(np.bincount(sample.periods))))
        if summed_scores is None:
            return int(self.bandwidth)
        if self.kind == "driscoll-kraay":
            summed_scores = sum_by(summed_scores[:, None], self._periods(sample, 0)).ravel()
        return automatic_lags(summed_scores)

    def __call__(self, influence: np.ndarray, sample: Sample, lags: int) -> tuple[np.ndarray, float]:
        """The covariance, and the degrees of freedom of its t ratios (infinite for the normal)."""
        count = len(influence)
        residual_degrees = count - sample.slopes - sample.effects
        if self.kind == "hc1":
            return bartlett(influence, 0) * count / residual_degrees, residual_degrees
        groups = sample.units if self.kind == "clustered" else self._periods(sample, lags)
        size = int(np.count_nonzero(np.bincount(groups)))
        if size < 2:
            what = "units" if self.kind == "clustered" else "periods"
            raise ShortSampleError(f"{self.kind.capitalize()} errors need at least two {what}.")
        covariance = bartlett(influence, lags, groups)
        if not self.small_sample:
            return covariance, np.inf
        if self.kind == "newey-west":
            return covariance * count / residual_degrees, residual_degrees
        coefficients = sample.slopes + min(sample.effects, 1)  # all the fixed effects count as one constant
        return covariance * size / (size - 1) * (count - 1) / (count - coefficients), size - 1
