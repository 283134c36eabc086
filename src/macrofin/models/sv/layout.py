"""Names for the positions in the arrays that the sampler's kernels pass to each other."""

# Rows of a point: the parameters that Metropolis steps move, on an unbounded scale.
ATANH_PHI, LOG_SIGMA, ATANH_RHO, LOG_OMEGA = range(4)

# Rows of the dynamics: φ, ρσ, σ²(1 − ρ²) and the variance of h_1.
DYNAMICS_ROWS = 4
PHI, PULL, NOISE, FIRST_VARIANCE = range(DYNAMICS_ROWS)

# Rows of one day: the observation, its variance, and its push on the next state.
DAY_ROWS = 3
OBSERVATION, OBSERVATION_VARIANCE, PUSH = range(DAY_ROWS)

# Rows of the filter's moments: Σ log F, then Σ e_a e_b/F for the innovations of y, a constant and the regressor x.
MOMENT_ROWS = 7
LOG_DETERMINANT, Y_Y, Y_ONE, Y_X, ONE_ONE, ONE_X, X_X = range(MOMENT_ROWS)

# Rows of a posterior: its log density, the Cholesky factor L of the precision of (m, θ), and L′ times their mean.
POSTERIOR_ROWS = 6
LOG_DENSITY, L11, L21, L22, WHITENED_M, WHITENED_THETA = range(POSTERIOR_ROWS)

# Columns of a mixture's table: log(weight/sd), the mean m, the variance, −1/(2 variance) and exp(m/2) a.
LOG_HEIGHT, MEAN, VARIANCE, CURVATURE, SIZE = range(5)

# Entries of `Priors.as_vector`.
PHI_A, PHI_B, SIGMA_A, SIGMA_B, SIGMA_C, M_MEAN, M_SD, THETA_MEAN, THETA_SD, OMEGA_LOW, OMEGA_HIGH = range(11)
