"""Evidence that the sampler draws from the right distribution."""

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.optimize import minimize
from scipy.signal import lfilter

from macrofin.models.sv import mixture, sampler
from macrofin.models.sv.guide import carry_states, guide_around
from macrofin.models.sv.mcmc_diagnostics import effective_size, r_hat
from macrofin.models.sv.posterior import dynamics_at
from macrofin.models.sv.priors import Priors
from macrofin.models.sv.state_space import filter_moments
from macrofin.numerics import lane_random
from macrofin.numerics.lane_math import exp, rough_exp
from macrofin.numerics.lanes import load, store
from macrofin.readers.source import Source
from macrofin.readers.tabular.read import read_table
from support import public_file

DAYS, LANES = 24, 8
PRIORS = Priors(phi=(8, 3), variance=(5, 2), m=(-1, 0.7), theta=(0.3, 0.6), omega=(1, 20))
PRIOR_CDFS = {
    "phi": lambda x: stats.beta.cdf((x + 1) / 2, 8, 3),
    "sigma": lambda x: stats.invgamma.cdf(x**2, 5, scale=2),
    "m": stats.norm(-1, 0.7).cdf,
    "theta": stats.norm(0.3, 0.6).cdf,
    "omega": stats.uniform(1, 19).cdf,
    "rho": stats.uniform(-1, 2).cdf,
}


def simulate_into(chain, rng):
    """Replace the chains' data and states by a fresh draw of the mixture model, given their parameters."""
    phi, sigma, _, _, _, rho = chain.parameters()
    k = np.searchsorted(np.cumsum(mixture.WEIGHTS)[:-1], rng.random((DAYS, LANES)))
    error = np.sqrt(mixture.VARIANCES[k]) * rng.standard_normal(k.shape)
    chain.signs[:] = rng.choice([-1, 1], k.shape)
    shock = chain.signs * np.exp(mixture.MEANS[k] / 2) * (mixture.A[k] + mixture.B[k] * error)
    eta = sigma * (rho * shock + np.sqrt(1 - rho**2) * rng.standard_normal(k.shape))
    chain.h[0] = sigma / np.sqrt(1 - phi**2) * rng.standard_normal(LANES)
    for t in range(DAYS):
        chain.h[t + 1] = phi * chain.h[t] + eta[t]
    chain.log_squares[:] = chain.levels[chain.period] + chain.h[:DAYS] + mixture.MEANS[k] + error


def geweke_scores(leverage, midas, sweeps=1200):
    """Alternate simulating data with a sweep; the parameters must then follow the prior. Returns z statistics.

    The second sweep runs on the h that the first one drew, so that the simulation smoother is tested too.
    """
    rng = np.random.default_rng(10 + 2 * leverage + midas)
    lagged = 1.5 * rng.standard_normal((6, 4 if midas else 0))
    blank = np.zeros((DAYS, LANES))
    chain = sampler.Sampler(blank, blank.copy(), lagged, np.arange(DAYS) // 4, PRIORS.as_vector(0), leverage, rng)
    draws = []
    for sweep in range(-100, sweeps):
        simulate_into(chain, rng)
        # New data need a new guide, which must not depend on the chain's state.
        level = np.full(DAYS, -1.0)
        chain._guide = guide_around(chain.log_squares, chain.signs, level, np.ones(DAYS))
        chain.sweep()
        chain.sweep()
        if sweep in (-90, -50):
            chain.tune()
            chain._jumps_suffice = False  # so that every kind of step runs
        draws.append(chain.parameters())
    scores = {}
    for name, values in zip(sampler.PARAMETERS, np.array(draws)[100:].transpose(1, 2, 0), strict=True):
        if {"rho": leverage, "theta": midas, "omega": midas}.get(name, True):
            uniform = PRIOR_CDFS[name](values) - 0.5
            for moment, centred in (("mean", uniform), ("spread", uniform**2 - 1 / 12)):
                scores[name, moment] = abs(centred.mean()) / centred.std() * np.sqrt(effective_size(centred))
    taken, proposed = chain.acceptance["jump"]
    assert taken > 0.1 * proposed  # or else the jumps would go untested
    return scores


@pytest.mark.parametrize("midas", [False, True])
@pytest.mark.parametrize("leverage", [False, True])
def test_geweke(leverage, midas):
    scores = geweke_scores(leverage, midas)
    assert max(scores.values()) < 3.5, scores


def no_jacobian(monkeypatch):
    original = sampler.carry_states
    monkeypatch.setattr(sampler, "carry_states", lambda *a: 0 * original(*a))


def no_proposal_ratio(monkeypatch):
    original = sampler.Sampler._try
    monkeypatch.setattr(
        sampler.Sampler,
        "_try",
        lambda self, step, point, ratio: original(self, step, point, np.where(np.isinf(ratio), ratio, 0.0)),
    )


def indicators_with_the_wrong_leverage(monkeypatch):
    original = sampler.draw_indicators
    monkeypatch.setattr(sampler, "draw_indicators", lambda *a: original(*a[:5], a[5] * [[1], [-1], [1], [1]], *a[6:]))


def too_little_state_noise(monkeypatch):
    monkeypatch.setattr(
        sampler, "fill_normal", lambda streams, out: np.multiply(lane_random.fill_normal(streams, out), 0.5, out=out)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "plant", [no_jacobian, no_proposal_ratio, indicators_with_the_wrong_leverage, too_little_state_noise]
)
def test_geweke_finds_a_planted_fault(monkeypatch, plant):
    plant(monkeypatch)
    assert max(geweke_scores(True, True).values()) > 5


def test_mixture_is_close_to_log_chi_squared():
    x = np.linspace(-15, 3, 400)
    density = stats.norm.pdf(x[:, None], mixture.MEANS, np.sqrt(mixture.VARIANCES)) @ mixture.WEIGHTS
    assert_allclose(density, stats.chi2.pdf(np.exp(x), 1) * np.exp(x), atol=5e-4)
    assert_allclose(mixture.A[[0, 9]], [1.0142, 2.5010], atol=1e-4)


def test_kalman_filter_gives_the_published_quasi_likelihood():
    table = read_table(Source(public_file("sv_midas/ksc_xrates.xls")), {"USXUK": ()})
    returns = np.diff(np.log(table.numbers(table.column("USXUK"))))
    y = np.log((returns - returns.mean()) ** 2) + 1.27

    def loss(p):
        days = np.repeat(np.column_stack([y - p[2], np.full(len(y), np.pi**2 / 2), 0 * y])[:, :, None], LANES, axis=2)
        phi, variance = np.tanh(p[0]), np.exp(p[1])
        dynamics = np.repeat([[phi], [0], [variance], [variance / (1 - phi**2)]], LANES, axis=1)
        return 0.5 * filter_moments(days, np.zeros((1, LANES)), np.zeros(len(y), int), dynamics)[:2, 0].sum()

    fit = minimize(loss, [2, -4, -10], method="Nelder-Mead", options={"xatol": 1e-6})
    assert_allclose([np.tanh(fit.x[0]), np.exp(fit.x[1])], [0.9912, 0.0070], atol=1e-4)
    assert_allclose([fit.x[2], -fit.fun], [-10.0038, -1212.82], atol=5e-3)


@pytest.mark.parametrize(("function", "accuracy"), [(exp, 1e-9), (rough_exp, 3e-7)])
def test_vector_exp(function, accuracy):
    @numba.njit
    def apply(values):
        for row in range(len(values)):
            store(values, row, function(load(values, row)))

    x = np.linspace(-700, 700, 80_000).reshape(-1, LANES)
    apply(result := x.copy())
    assert_allclose(result, np.exp(x), rtol=accuracy)


def test_vector_random_numbers():
    streams, out = np.tile(np.array([[1], [2], [3], [4]], np.uint64), LANES).view(float), np.empty((3, LANES))
    lane_random.fill_uniform(streams, out)
    state, expected, mask = [1, 2, 3, 4], [], 2**64 - 1
    for _ in range(3):  # xoshiro256++ as its authors define it
        total, shifted = (state[0] + state[3]) & mask, state[1] << 17 & mask
        expected.append((((total << 23 | total >> 41) + state[0]) & mask) >> 12)
        for target, source in ((2, 0), (3, 1), (1, 2), (0, 3)):
            state[target] ^= state[source]
        state[2], state[3] = state[2] ^ shifted, (state[3] << 45 | state[3] >> 19) & mask
    assert (out[:, 0] * 2**52).tolist() == expected

    uniforms = np.random.default_rng(0).random((20_000, LANES))
    lane_random.box_muller(normals := uniforms.copy())
    exact = np.sqrt(-2 * np.log1p(-uniforms[::2])) * np.exp(2j * np.pi * (uniforms[1::2] - 0.5))
    assert_allclose(normals[::2] + 1j * normals[1::2], exact, atol=1e-9)
    drawn = lane_random.fill_normal(lane_random.new_streams(np.random.default_rng(1)), uniforms)
    assert stats.kstest(drawn.ravel(), "norm").pvalue > 0.01


def test_diagnostics_on_known_chains():
    chains = lfilter([1], [1, -0.8], np.random.default_rng(2).standard_normal((8, 20_000)))
    assert_allclose(chains.size / effective_size(chains), 1.8 / 0.2, rtol=0.07)
    assert r_hat(chains) < 1.005
    assert r_hat(chains + 2 * (np.arange(8) == 0)[:, None]) > 1.05
    assert r_hat(chains * np.where(np.arange(8) < 4, 1, 3)[:, None]) > 1.05


def test_a_path_carried_there_and_back_is_itself_and_the_jacobian_is_the_maps():
    rng = np.random.default_rng(3)
    guide = guide_around(rng.normal(-1, 2, (5, LANES)), rng.choice([-1.0, 1.0], (5, LANES)), np.zeros(5), np.ones(5))
    here, there = [(rng.normal(size=(1, LANES)), dynamics_at(rng.normal(size=(4, LANES)))) for _ in range(2)]

    def carry(start, h, end):
        carried = np.empty_like(h)
        return carry_states(guide.days, guide.drift, np.zeros(5, int), *start, h, *end, carried, h.copy()), carried

    h = rng.normal(size=(6, LANES))
    log_jacobian, carried = carry(here, h, there)
    assert_allclose(carry(there, carried, here)[1], h)
    columns = [carry(here, h + step[:, None], there)[1] - carried for step in np.eye(6)]
    assert_allclose(np.linalg.slogdet(np.transpose(columns, (2, 1, 0))).logabsdet, log_jacobian)
