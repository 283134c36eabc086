"""Smith and Yamagata (2008): firm-level volatility and returns."""
