"""Local projections for time series and panels."""
