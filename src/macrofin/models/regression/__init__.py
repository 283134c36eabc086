"""Least squares, its covariances and its tests, which the estimators share."""
