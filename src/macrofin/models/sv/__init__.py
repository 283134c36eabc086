"""Stochastic volatility, with or without leverage and a MIDAS long-term component."""
