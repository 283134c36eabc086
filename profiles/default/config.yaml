# Snakemake reads this on every run. It has no default-resources, which would replace a cluster profile's.
rerun-incomplete: true
# The exact scheduler needs a solver and gains nothing with one-core jobs.
scheduler: greedy
