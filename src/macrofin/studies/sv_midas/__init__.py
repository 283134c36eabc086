"""Shang and Zheng (2021): mixed-frequency stochastic volatility."""
