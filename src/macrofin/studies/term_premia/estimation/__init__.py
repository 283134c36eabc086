"""The study's models and regressions."""
