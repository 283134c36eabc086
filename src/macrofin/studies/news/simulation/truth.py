"""The known effects behind the simulated announcement returns."""

TRUE_GAMMA = 1.5
TRUE_SLOPES = (0.05, 0.2, 0.1, 0.08, 0.05, 0.05, 0.12, 0.15, 0.06)  # in the order of the releases, then repeating
MINUTE_NOISE = 0.05  # standard deviation of a one-minute return, in percent
