"""Yields as affine functions of the state, in Joslin, Singleton and Zhu's normalisation. Rates are annual decimals."""

from dataclasses import dataclass

import numpy as np

from macrofin.numerics.jit import kernel

# The columns of loadings, and the entries of the short rate's.
INTERCEPT = 0
SLOPES = slice(1, None)


@kernel
def yield_loadings(
    mu: np.ndarray, phi: np.ndarray, omega: np.ndarray, rate: np.ndarray, months: np.ndarray
) -> np.ndarray:
    """A row (intercept, slopes) for each maturity, when the short rate is rate[0] + rate[1:]′X.

    With δ = rate/12: a_{m+1} = a_m − δ0 + b_m′μ + b_m′Ωb_m/2 and b_{m+1} = Φ′b_m − δ1; the yield is −(12/m)(a_m + b_m′X).
    These are the bond-pricing recursions of a Gaussian affine model (Ang and Piazzesi, 2003).
    """
    size = len(mu)
    loadings = np.zeros((len(months), size + 1))
    b = np.zeros(size)
    following = np.zeros(size)
    a = 0.0
    for month in range(1, months.max() + 1):
        a -= rate[INTERCEPT] / 12
        for i in range(size):
            a += b[i] * mu[i]
            following[i] = -rate[i + 1] / 12
            for j in range(size):
                a += 0.5 * b[i] * omega[i, j] * b[j]
                following[i] += phi[j, i] * b[j]
        b, following = following, b
        for row in range(len(months)):
            if months[row] == month:
                loadings[row, INTERCEPT] = -12 * a / month
                for i in range(size):
                    loadings[row, i + 1] = -12 * b[i] / month
    return loadings


@dataclass(frozen=True)
class RiskNeutral:
    """X′ = mu + phi X + shock with covariance omega; the short rate is rate[0] + rate[1:]′X."""

    mu: np.ndarray
    phi: np.ndarray
    omega: np.ndarray
    rate: np.ndarray

    def loadings(self, months: np.ndarray) -> np.ndarray:
        return yield_loadings(self.mu, self.phi, self.omega, self.rate, months)


def rotated(roots: np.ndarray, drift: float, omega: np.ndarray, weights: np.ndarray, months: np.ndarray) -> RiskNeutral:
    """The model whose state is the portfolios `weights` of the yields at `months`, from the roots ℓ and the drift k.

    The latent factors form a chain, each feeding the one before. That is the diagonal model when the roots differ and
    its Jordan form when they meet, with no special case between.
    """
    size = len(roots)
    phi = np.diag(1 + roots) + 0.02 * np.eye(size, k=1)
    first_factor = np.zeros(size)
    first_factor[0] = 1.0
    rate = np.append(0.0, first_factor)
    mu = drift * first_factor
    exposure = weights @ yield_loadings(mu, phi, 0 * omega, rate, months)[:, SLOPES]
    inverse = np.linalg.inv(exposure)
    latent_omega = inverse @ omega @ inverse.T
    offset = weights @ yield_loadings(mu, phi, latent_omega, rate, months)[:, INTERCEPT]
    rotated_phi = exposure @ phi @ inverse
    rotated_mu = exposure @ mu + offset - rotated_phi @ offset
    rate_slopes = inverse[0]  # the short rate is the first latent factor
    return RiskNeutral(rotated_mu, rotated_phi, omega, np.append(-rate_slopes @ offset, rate_slopes))
