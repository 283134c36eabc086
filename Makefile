PYTHON ?= python3
CORES ?= all
# Passed on to Snakemake: make ARGS="news --config dataset=public". ARGS=--snakemake-output shows its own output.
ARGS ?=
# A folder with copies of the public files, for `make public` without a network.
MIRROR ?=

# On Windows, make must run in a POSIX shell such as Git Bash.
ifeq ($(OS),Windows_NT)
VENV := .venv/Scripts/python
else
VENV := .venv/bin/python
endif
READY := .venv/installed

.PHONY: all public setup test test-data test-slow lint docs bench generated lock

all: $(READY)
	$(VENV) -m macrofin run --cores $(CORES) $(ARGS)

public: $(READY)
	$(VENV) -m macrofin run --cores $(CORES) $(ARGS) --config dataset=public robustness=true $(if $(MIRROR),mirror="$(MIRROR)")

setup: $(READY)

# The real files that some tests read.
test-data: $(READY)
	$(VENV) tools/fetch_test_data.py

test: $(READY)
	$(VENV) -m pytest -n 2 --dist loadfile -m "not slow"

# Whole replications, long simulations and installations.
test-slow: $(READY)
	$(VENV) -m pytest -n 2 --dist loadfile -m slow

lint: $(READY)
	$(VENV) -m ruff check .
	$(VENV) -m ruff format --check .
	$(VENV) -m snakefmt --check Snakefile workflow
	$(VENV) -m mypy

# Any warning is an error. Open site/index.html.
docs: $(READY)
	$(VENV) -m sphinx --quiet --fresh-env --fail-on-warning --keep-going --doctree-dir site/.doctrees docs site

bench: $(READY)
	$(VENV) -m benchmarks $(ARGS)

# config.yaml, its schema, the reference of settings, the map of exhibits and the script for conda.
generated: $(READY)
	$(VENV) tools/generate.py

# Needs uv. Its own lock formats record the index's address; this one holds only versions and hashes.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --generate-hashes \
		--no-header --no-annotate --quiet --output-file envs/requirements.lock
	$(MAKE) generated

$(READY): envs/requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "macrofin needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@echo "Installing the locked packages into .venv (once, a minute or two)"
	$(VENV) -m pip install --quiet --no-deps --require-hashes -r envs/requirements.lock
	$(VENV) -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
