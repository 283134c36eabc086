"""The estimators on a user's own data, with no paper to compare with."""
