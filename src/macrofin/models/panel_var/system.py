"""The firms' equations and the macro block, solved as one VAR without forming its matrices.

A leave-one-out average is the full average less the firm's own share. So each firm depends on the others only through
the 2S sector averages, and a month is solved by a system of that size.
"""

from functools import cached_property

import numpy as np

from macrofin.models.panel_var.estimation import Estimates
from macrofin.models.panel_var.structure import RETURN, VOLATILITY, Structure
from macrofin.numerics.jit import kernel

_MOST_DENSE = 2500  # rows of a companion matrix whose eigenvalues are all computed
_GROWTH_MONTHS = 160
_COMPARED_MONTHS = 20


@kernel
def _advance(
    x: np.ndarray,
    common: np.ndarray,
    start: int,
    own: np.ndarray,
    loadings: np.ndarray,
    macro: np.ndarray,
    averaging: np.ndarray,
    solver: np.ndarray,
) -> None:
    """Solve the panel VAR of Smith and Yamagata (2008) month by month, in place.

    `x` (months × variable × firms) and `common` (months × (averages a, macro d)) hold the forcing terms from `start`
    on. With c = (a, d), each month is

        d_t += Σ_{l≥1} macro_l c_{t−l}
        x_t += Σ_{l≥1} (own_l x_{t−l} + loadings_l c_{t−l}) + loadings_0 (0, d_t)
        a_t = solver × averaging × x_t,    x_t += loadings_0 (a_t, 0)
    """
    firms = x.shape[2]
    sectors = len(averaging)
    width = common.shape[1]
    direct = np.empty(2 * sectors)
    for t in range(start, len(x)):
        for series in range(len(macro)):
            for lag in range(macro.shape[1]):
                for j in range(width):
                    common[t, 2 * sectors + series] += macro[series, lag, j] * common[t - 1 - lag, j]
        for v in range(2):
            now = x[t, v]
            for lag in range(len(own)):
                for u in range(2):
                    slopes = own[lag, u, v]
                    past = x[t - 1 - lag, u]
                    for i in range(firms):
                        now[i] += slopes[i] * past[i]
            for lag in range(len(loadings)):
                for j in range(0 if lag else 2 * sectors, width):
                    slopes = loadings[lag, j, v]
                    value = common[t - lag, j]
                    for i in range(firms):
                        now[i] += slopes[i] * value
            for s in range(sectors):
                total = 0.0
                for i in range(firms):
                    total += averaging[s, i] * now[i]
                direct[2 * s + v] = total
        for j in range(2 * sectors):
            value = 0.0
            for k in range(2 * sectors):
                value += solver[j, k] * direct[k]
            common[t, j] = value
            for v in range(2):
                now = x[t, v]
                slopes = loadings[0, j, v]
                for i in range(firms):
                    now[i] += slopes[i] * value


class System:
    def __init__(self, structure: Structure, estimates: Estimates) -> None:
        self.structure = structure
        self.estimates = estimates
        params = estimates.params
        firms = len(params)
        count = len(structure.macro_names)
        self.depth = max(structure.p, structure.q, structure.g)
        everyone = np.arange(firms)
        scale = (1 / (1 - structure.share))[:, None, None, None]
        sectors = params[:, :, structure.sectors]  # firm, equation, lag, sector, variable
        sectors[everyone, :, :, structure.sector] *= scale
        own = np.zeros((firms, 2, max(structure.p, structure.q) + 1, 2))
        own[:, :, 1 : structure.p + 1] = params[:, :, structure.own]
        own[:, :, : structure.q + 1] -= structure.share[:, None, None, None] * sectors[everyone, :, :, structure.sector]
        now = own[:, :, 0]  # a firm enters its own month through the leave-one-out average
        self._impact = np.linalg.inv(np.eye(2) - now)
        loadings = np.concatenate(
            [sectors.reshape(firms, 2, structure.q + 1, -1), params[:, :, structure.macro]], axis=3
        )

        def solved(slopes: np.ndarray) -> np.ndarray:
            """With the firm's own contemporaneous term moved to the left; firms last."""
            moved = (self._impact @ slopes.reshape(firms, 2, -1)).reshape(slopes.shape)
            return moved.transpose(2, 3, 1, 0).copy()

        self._own = solved(own[:, :, 1:])
        self._loadings = solved(loadings)
        size = structure.sectors[0].size
        feedback = (self._loadings[0, :size] @ structure.averaging.T).transpose(2, 1, 0).reshape(size, size)
        self._solver = np.linalg.inv(np.eye(size) - feedback)
        by_average, by_macro = np.split(estimates.macro_params[:, 1:], [structure.g * size], axis=1)
        self._macro = np.concatenate(
            [by_average.reshape(count, structure.g, size), by_macro.reshape(count, structure.g, count)], axis=2
        )

    def _run(
        self, x_before: np.ndarray, d_before: np.ndarray, x_forcing: np.ndarray, d_forcing: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The months before, followed by one month for each row of the forcing terms."""
        start = len(x_before)
        size = self.structure.sectors[0].size
        x = np.empty((start + len(x_forcing), 2, x_before.shape[1]))
        x[:start] = x_before.transpose(0, 2, 1)
        for v in range(2):
            from_return = self._impact[:, v, RETURN] * x_forcing[:, :, RETURN]
            from_volatility = self._impact[:, v, VOLATILITY] * x_forcing[:, :, VOLATILITY]
            x[start:, v] = from_return + from_volatility
        common = np.zeros((len(x), size + d_before.shape[1]))
        common[:start, :size] = self.structure.averages(x_before).reshape(start, -1)
        common[:, size:] = np.vstack([d_before, d_forcing])
        _advance(x, common, start, self._own, self._loadings, self._macro, self.structure.averaging, self._solver)
        return x.transpose(0, 2, 1), common[:, size:]

    @cached_property
    def _deterministic(self) -> np.ndarray:
        terms = self.structure.deterministic[self.structure.start :]
        return np.tensordot(terms, self.estimates.params[:, :, : terms.shape[1]], (1, 2))

    def simulate(
        self, x: np.ndarray, d: np.ndarray, errors: np.ndarray, macro_errors: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """A sample with the first months of `x` and `d`, driven by the given errors."""
        start = self.structure.start
        macro_constants = self.estimates.macro_params[:, 0]
        return self._run(x[:start], d[:start], self._deterministic + errors, macro_constants + macro_errors)

    def _free_run(self, x_before: np.ndarray, d_before: np.ndarray, months: int) -> tuple[np.ndarray, np.ndarray]:
        x_forcing = np.zeros((months, *x_before.shape[1:]))
        d_forcing = np.zeros((months, d_before.shape[1]))
        return self._run(x_before, d_before, x_forcing, d_forcing)

    def responses(self, on_firms: np.ndarray, on_macro: np.ndarray, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """Generalised responses to a one-standard-error shock to the errors weighted by g: Ξ_h C Ωg/√(g′Ωg).

        Ω is singular, so only its product with g is formed. Firm and macro errors count as uncorrelated.
        """
        firm_errors = self.estimates.residuals
        macro_errors = self.estimates.macro_residuals
        firm_sum = np.einsum("tiv,iv->t", firm_errors, on_firms)
        macro_sum = macro_errors @ on_macro
        scale = np.sqrt(len(firm_sum) * (firm_sum @ firm_sum + macro_sum @ macro_sum))
        x_forcing = np.zeros((horizon + 1, *on_firms.shape))
        d_forcing = np.zeros((horizon + 1, len(on_macro)))
        x_forcing[0] = np.einsum("t,tiv->iv", firm_sum, firm_errors) / scale
        d_forcing[0] = macro_sum @ macro_errors / scale
        x_before = np.zeros((self.depth, *on_firms.shape))
        d_before = np.zeros((self.depth, len(on_macro)))
        x, d = self._run(x_before, d_before, x_forcing, d_forcing)
        return x[self.depth :], d[self.depth :]

    @property
    def _state_size(self) -> int:
        return self.depth * (2 * len(self._impact) + len(self.structure.macro_names))

    def _split(self, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, d = np.split(state.reshape(self.depth, -1), [2 * len(self._impact)], axis=1)
        return x.reshape(self.depth, -1, 2), d

    def _companion_times(self, state: np.ndarray) -> np.ndarray:
        x, d = self._free_run(*self._split(state), 1)
        return np.hstack([x.reshape(len(x), -1), d])[1:].ravel()

    def eigenvalues(self, count: int | None = None) -> np.ndarray:
        """Of the companion matrix, largest first: all of them, or for a large system or a `count` the largest."""
        size = self._state_size
        if size <= 40 or (count is None and size <= _MOST_DENSE):
            roots = np.linalg.eigvals(np.array([self._companion_times(state) for state in np.eye(size)]))
        else:
            from scipy.sparse.linalg import LinearOperator, eigs

            operator = LinearOperator((size, size), self._companion_times, dtype=float)
            roots = eigs(
                operator, min(count or 30, size - 2), v0=np.cos(np.arange(size)), tol=1e-10, return_eigenvectors=False
            )
        return roots[np.argsort(-np.abs(roots), kind="stable")][:count]

    def is_stable(self) -> bool:
        """A free run that dies out quickly settles it; otherwise the largest eigenvalue does."""
        x, _ = self._free_run(*self._split(np.cos(np.arange(self._state_size) ** 2)), _GROWTH_MONTHS)
        with np.errstate(over="ignore", invalid="ignore"):
            middle = _GROWTH_MONTHS // 2
            early = np.linalg.norm(x[middle - _COMPARED_MONTHS : middle])
            late = np.linalg.norm(x[-_COMPARED_MONTHS:])
            if late <= 0.97 ** (_GROWTH_MONTHS / 2) * early:
                return True
        largest, *_ = self.eigenvalues(4)
        return bool(np.abs(largest) < 1)
