"""Data simulated from known parameters."""
