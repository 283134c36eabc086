"""Split R-hat and effective sample size, on rank-normalised draws (Vehtari and others, 2021)."""

import numpy as np
from scipy.special import ndtri


def _halves(chains: np.ndarray) -> np.ndarray:
    half = chains.shape[1] // 2
    return np.vstack([chains[:, :half], chains[:, -half:]])


def _normal_scores(chains: np.ndarray) -> np.ndarray:
    _, which, counts = np.unique(chains, return_inverse=True, return_counts=True)
    ranks = np.cumsum(counts) - (counts - 1) / 2
    return ndtri((ranks - 0.375) / (chains.size + 0.25))[which].reshape(chains.shape)


def _variances(chains: np.ndarray) -> tuple[float, float]:
    """Within the chains, and pooled."""
    length = chains.shape[1]
    within = chains.var(axis=1, ddof=1).mean()
    return within, within * (length - 1) / length + chains.mean(axis=1).var(ddof=1)


def r_hat(chains: np.ndarray) -> float:
    """`chains` has one row for each chain. The larger of the values for location and for spread."""
    values = []
    for version in (chains, np.abs(chains - np.median(chains))):
        within, pooled = _variances(_normal_scores(_halves(version)))
        values.append(np.sqrt(pooled / within) if within > 1e-20 else np.inf)
    return float(max(values))


def effective_size(chains: np.ndarray) -> float:
    """With Geyer's initial monotone sequence."""
    scores = _normal_scores(_halves(chains))
    length = scores.shape[1]
    within, pooled = _variances(scores)
    if within <= 1e-20:
        return float(len(chains))
    spectrum = np.abs(np.fft.rfft(scores - scores.mean(axis=1, keepdims=True), 2 * length)) ** 2
    autocovariances = np.fft.irfft(spectrum).mean(axis=0)[:length] / length
    correlations = 1 - (within - autocovariances) / pooled
    correlations[0] = 1
    pairs = np.minimum.accumulate(correlations[: length // 2 * 2].reshape(-1, 2).sum(axis=1))
    return float(scores.size / max(2 * pairs[pairs > 0].sum() - 1, 1 / np.log10(scores.size)))
