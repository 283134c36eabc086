"""Priors of the SV models."""

from dataclasses import dataclass

import numpy as np

from macrofin.errors import ConfigError


@dataclass(frozen=True)
class Priors:
    """ρ is uniform on (−1, 1).

    Attributes
    ----------
    phi : (φ + 1)/2 is Beta with these two parameters
    variance : shape and scale of σ², inverse gamma; with `gamma_variance`, shape and rate of a gamma
    m, theta : mean and standard deviation of a normal; a mean of None for m takes the log of the sample variance
    omega : the ends of a uniform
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
