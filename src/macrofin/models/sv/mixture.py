"""The normal mixture for the log of a χ²(1) variable (Omori, Chib, Shephard and Nakajima, 2007).

Within component k, |ε| is close to exp(m_k/2) (a_k + b_k (ξ − m_k)), with a_k = exp(v²_k/8) and b_k = a_k/2.
"""

import numpy as np

WEIGHTS = np.array([0.00609, 0.04775, 0.13057, 0.20674, 0.22715, 0.18842, 0.12047, 0.05591, 0.01575, 0.00115])
MEANS = np.array([1.92677, 1.34744, 0.73504, 0.02266, -0.85173, -1.97278, -3.46788, -5.55246, -8.68384, -14.65])
VARIANCES = np.array([0.11265, 0.17788, 0.26768, 0.40611, 0.62699, 0.98583, 1.57469, 2.54498, 4.16591, 7.33342])
A = np.exp(VARIANCES / 8)
B = A / 2


def component_table(weights: np.ndarray, means: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """A row for each component: log(weight/sd), mean, variance, −1/(2 variance) and exp(m/2) a."""
    return np.column_stack(
        [np.log(weights / np.sqrt(variances)), means, variances, -0.5 / variances, np.exp(means / 2 + variances / 8)]
    )


COMPONENTS = component_table(WEIGHTS, MEANS, VARIANCES)
