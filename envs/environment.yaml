# For conda users: conda env create -f envs/environment.yaml, then pip install --no-deps -e .
name: macrofin
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
