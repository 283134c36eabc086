# For `snakemake --sdm conda`. Snakemake builds it from a copy elsewhere, so jobs.post-deploy.sh adds the packages.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
