# The papers' heaviest settings, split for a cluster:
#   macrofin run --profile profiles/slurm --configfile configs/heavy.yaml
news:
  volatility:
    jobs: 16
sv_midas:
  # MCMC on every trading day, each as long as the in-sample fits.
  forecast:
    refit_every: 1
    mcmc_every: 1
    draws: 8000
    burn: 150
    most_draws: 16000
    jobs: 100
firm_panel:
  bootstrap:
    jobs: 10
term_premia:
  projections:
    unpublished: true
