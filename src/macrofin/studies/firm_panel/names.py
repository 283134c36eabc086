"""The names by which the estimation files its results, and by which the claims find them."""

INPUTS = ("prices", "firms", "macro")
RETURN_SHOCK = "negative return shock"
VOLATILITY_SHOCK = "positive volatility shock"
BASELINE = "Baseline"
ONE_SECTOR = "One sector"
SUMMED_LAGS = (1, 2, 3, 4)
