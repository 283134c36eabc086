"""The second estimation step as the author's package does it, to show where the paper's premia come from.

It differs from ours in two ways: a month without a survey is charged for the survey's intercept, and a simplex
searches over 38 parameters of which 23 are identified. Only a diagnostic and the specification curves use it.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from macrofin.models.affine.kalman import kalman_filter, smooth
from macrofin.models.affine.model import AffineTermStructure
from macrofin.models.affine.parameters import Parameters
from macrofin.models.affine.pricing import INTERCEPT, SLOPES, yield_loadings
from macrofin.models.affine.state_space import StateSpace

FACTORS = 3
TOLERANCE = 1e-4
ROUNDS = 6
FIRST_BUDGET = 2000  # evaluations for each parameter
FURTHER_BUDGET = 1000
START_SPREAD = 1e-4  # relative
_TEN_YEARS = np.array([120])
_IMPOSSIBLE = 1e12

# The search's vector
_PHI = slice(0, 9)
_ROOT = slice(9, 18)  # an unrestricted square root of Ω
_LAMBDA1 = slice(18, 27)
_LAMBDA0 = slice(27, 30)
_MU = slice(30, 33)
_RATE = slice(33, 37)  # δ0 and δ1 of the one-month rate, not annualised
_YIELD_ERROR = 37
_SURVEY_ERROR = 38  # only if it is estimated


@dataclass(frozen=True)
class Dynamics:
    """The model at one point of the search, with μ^Q = μ − Cλ0 and Φ^Q = Φ − Cλ1, where CC′ = Ω."""

    mu: np.ndarray
    phi: np.ndarray
    omega: np.ndarray
    mu_q: np.ndarray
    phi_q: np.ndarray
    rate: np.ndarray
    yield_error: float

    @classmethod
    def at(cls, vector: np.ndarray) -> "Dynamics":
        root = vector[_ROOT].reshape(FACTORS, FACTORS)
        omega = root @ root.T
        chol = np.linalg.cholesky(omega)
        mu = vector[_MU]
        phi = vector[_PHI].reshape(FACTORS, FACTORS)
        mu_q = mu - chol @ vector[_LAMBDA0]
        phi_q = phi - chol @ vector[_LAMBDA1].reshape(FACTORS, FACTORS)
        return cls(mu, phi, omega, mu_q, phi_q, 12 * vector[_RATE], vector[_YIELD_ERROR])

    def fitted(self, months: np.ndarray) -> np.ndarray:
        return yield_loadings(self.mu_q, self.phi_q, self.omega, self.rate, months)

    def expected(self, months: np.ndarray) -> np.ndarray:
        return yield_loadings(self.mu, self.phi, self.omega, self.rate, months)


class PackageSearch:
    """`survey_error` is in percentage points. A vector with a 39th number takes that as the error, in decimals."""

    def __init__(self, space: StateSpace, survey_error: float) -> None:
        self.space = space
        self.survey_variance = (survey_error / 100) ** 2
        self.tenors = len(space.months)
        self.empty_months = np.isnan(space.observed[:, self.tenors :]).sum(axis=0)

    def vector_of(self, parameters: Parameters) -> np.ndarray:
        pricing = self.space.risk_neutral(parameters)
        chol = np.linalg.cholesky(parameters.omega)
        vector = np.empty(_YIELD_ERROR + 1)
        vector[_PHI] = parameters.phi.ravel()
        vector[_ROOT] = chol.ravel()
        vector[_LAMBDA1] = np.linalg.solve(chol, parameters.phi - pricing.phi).ravel()
        vector[_LAMBDA0] = np.linalg.solve(chol, parameters.mu - pricing.mu)
        vector[_MU] = parameters.mu
        vector[_RATE] = pricing.rate / 12
        vector[_YIELD_ERROR] = parameters.yield_error
        return vector

    def _filter(self, vector: np.ndarray) -> tuple[float, float, np.ndarray, np.ndarray]:
        """The log-likelihood, the package's charge, and the filtered states and covariances."""
        model = Dynamics.at(vector)
        is_estimated = len(vector) > _SURVEY_ERROR
        survey_variance = vector[_SURVEY_ERROR] ** 2 if is_estimated else self.survey_variance
        surveys = self.space.survey_loadings(model.mu, model.phi, model.rate)
        loadings = np.vstack([model.fitted(self.space.months), surveys])
        variances = np.full(len(loadings), survey_variance)
        variances[: self.tenors] = model.yield_error**2
        likelihoods, states, covariances = kalman_filter(
            self.space.observed, loadings, variances, model.mu, model.phi, model.omega, *self.space.start
        )
        intercepts = surveys[:, 0]
        charge = 0.5 * self.empty_months @ intercepts**2 / survey_variance
        if is_estimated:  # an empty month counts as a survey of zero, whose density also depends on the variance
            charge += 0.5 * self.empty_months.sum() * np.log(survey_variance / self.survey_variance)
        return likelihoods.sum(), charge, states, covariances

    def loglikelihood(self, vector: np.ndarray) -> float:
        """The correct one, without the charge."""
        loglikelihood, *_ = self._filter(vector)
        return loglikelihood

    def loss(self, vector: np.ndarray) -> float:
        try:
            loglikelihood, charge, *_ = self._filter(vector)
        except (np.linalg.LinAlgError, ZeroDivisionError):
            return _IMPOSSIBLE
        return charge - loglikelihood if np.isfinite(charge - loglikelihood) else _IMPOSSIBLE

    def run(self, start: np.ndarray, rounds: int = ROUNDS) -> tuple[np.ndarray, bool]:
        """The end point, and whether the simplex collapsed. SciPy's first simplex is MATLAB's: 5% along each axis."""
        point = start
        for done in range(rounds):
            budget = (FIRST_BUDGET + done * FURTHER_BUDGET) * len(start)
            options = {"xatol": TOLERANCE, "fatol": TOLERANCE, "maxfev": budget, "maxiter": budget}
            with np.errstate(all="ignore"):
                found = minimize(self.loss, point, method="Nelder-Mead", options=options)
            point = found.x
            if found.success:
                return point, True
        return point, False

    def states(self, vector: np.ndarray) -> np.ndarray:
        """Smoothed, months × factors."""
        model = Dynamics.at(vector)
        _, _, states, covariances = self._filter(vector)
        states, _ = smooth(states, covariances, model.mu, model.phi, model.omega)
        return states

    def ten_year_premium(self, vector: np.ndarray) -> np.ndarray:
        """In percent, at the smoothed state."""
        model = Dynamics.at(vector)
        (loadings,) = model.fitted(_TEN_YEARS) - model.expected(_TEN_YEARS)
        return 100 * (loadings[INTERCEPT] + self.states(vector) @ loadings[SLOPES])


def prepared_search(model: AffineTermStructure, seed: int) -> tuple[PackageSearch, np.ndarray]:
    """The search, and the first step's estimates as its vector."""
    first, space = model.first_step(seed)
    search = PackageSearch(space, model.survey_error or model.USUAL_SURVEY_ERROR)
    return search, search.vector_of(first)


def search_ends(
    model: AffineTermStructure, starts: Iterable[int], seed: int, rounds: int = ROUNDS, free_error: bool = False
) -> pd.DataFrame:
    """By start: the `vector` at which the search ends, and whether it `converged`."""
    search, origin = prepared_search(model, seed)
    if free_error and not model.surveys.empty:
        origin = np.append(origin, np.sqrt(search.survey_variance))
    runs = {}
    for start in starts:
        noise = np.random.default_rng([seed, start]).standard_normal(len(origin))
        end, converged = search.run(origin * (1 + START_SPREAD * noise), rounds)
        runs[start] = {"vector": end, "converged": converged}
    return pd.DataFrame.from_dict(runs, orient="index").rename_axis("start")


def premia_at(model: AffineTermStructure, ends: pd.DataFrame, seed: int) -> pd.DataFrame:
    """By (start, date): the 10-year `term_premium`, and the run's correct `loglikelihood` and whether it `converged`."""
    search, _ = prepared_search(model, seed)
    runs = {}
    for start, end in ends.iterrows():
        vector = np.array(end["vector"])
        columns = {
            "term_premium": search.ten_year_premium(vector),
            "loglikelihood": search.loglikelihood(vector),
            "converged": end["converged"],
        }
        runs[start] = pd.DataFrame(columns, model.yields.index)
    return pd.concat(runs, names=["start"])


def package_premia(model: AffineTermStructure, starts: int, seed: int, rounds: int = ROUNDS) -> pd.DataFrame:
    """`premia_at` the ends of a new search."""
    return premia_at(model, search_ends(model, range(starts), seed, rounds), seed)
