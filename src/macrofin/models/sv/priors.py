"""Priors of the SV models."""

from dataclasses import dataclass

import numpy as np

from macrofin.errors import ConfigError


@dataclass(frozen=True)
class Priors:
    """The priors of `SVMIDAS`. They are independent, and ρ is uniform on (−1, 1).

    They cannot be changed in place: make new ones, or use `dataclasses.replace`.

    Parameters
    ----------
    phi : (float, float)
        (φ + 1)/2 is Beta with these two parameters.
    variance : (float, float)
        Shape a and scale b of σ², which is inverse gamma: p(σ²) ∝ (σ²)^(−a−1) exp(−b/σ²).
    gamma_variance : bool
        Makes σ² a gamma with shape a and rate b instead: p(σ²) ∝ (σ²)^(a−1) exp(−bσ²).
    m : (float or None, float)
        Mean and standard deviation of a normal. A mean of None takes the log of the sample variance.
    theta : (float, float)
        Mean and standard deviation of a normal.
    omega : (float, float)
        The ends of a uniform.

    References
    ----------
    The defaults for φ and σ² are those of Kim, S., Shephard, N. and Chib, S. (1998). Stochastic volatility:
    likelihood inference and comparison with ARCH models. Review of Economic Studies 65.

    Examples
    --------
    >>> import numpy as np
    >>> from macrofin import SVMIDAS, Priors, read_series
    >>> closes = read_series("data/bundled/sp500_daily.csv")["close"]
    >>> returns = 100 * np.log(closes["2018":"2019"]).diff().dropna()
    >>> model = SVMIDAS(returns, priors=Priors(phi=(5, 1.5), variance=(0.5, 0.5), gamma_variance=True))
    >>> model.priors.phi
    (5, 1.5)
    """

    phi: tuple[float, float] = (20.0, 1.5)
    variance: tuple[float, float] = (2.5, 0.025)
    gamma_variance: bool = False
    m: tuple[float | None, float] = (None, 10.0)
    theta: tuple[float, float] = (0.0, 10.0)
    omega: tuple[float, float] = (1.0, 50.0)

    def __post_init__(self) -> None:
        _, m_sd = self.m
        _, theta_sd = self.theta
        lowest, highest = self.omega
        if min(*self.phi, *self.variance, m_sd, theta_sd) <= 0 or not 0 < lowest < highest:
            raise ConfigError(
                f"Shapes, scales and standard deviations of the priors must be positive, and omega's ends in order: {self}."
            )

    def as_vector(self, log_variance: float) -> np.ndarray:
        """The Beta's parameters; a, b, c of the density σ^(2a) exp(−b/σ² − cσ²) in log σ; m; θ; the ends of ω."""
        shape, scale = self.variance
        variance = (shape, 0, scale) if self.gamma_variance else (-shape, scale, 0)
        m_mean, m_sd = self.m
        if m_mean is None:
            m_mean = log_variance
        return np.array([*self.phi, *variance, m_mean, m_sd, *self.theta, *self.omega], dtype=float)
