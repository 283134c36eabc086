# The linters of `make lint`, in the versions of the lock. CONTRIBUTING.md says how to switch them on.
repos:
  - repo: local
    hooks:
      - id: ruff
        name: ruff
        language: system
        entry: python -m ruff check --fix
        types: [python]
      - id: ruff-format
        name: ruff format
        language: system
        entry: python -m ruff format
        types: [python]
      - id: snakefmt
        name: snakefmt
        language: system
        entry: python -m snakefmt
        files: (^Snakefile|\.smk)$
      - id: mypy
        name: mypy
        language: system
        entry: python -m mypy
        files: ^(src|scripts|benchmarks)/.*\.py$
        pass_filenames: false
