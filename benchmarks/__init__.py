"""Speed against fair baselines, timed in the same run on one core: make bench, or make bench ARGS=mf2garch."""
