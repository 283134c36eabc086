#!/usr/bin/env bash
# Written by `make generated`. Snakemake runs it in the new environment; workflow/rules/common.smk sets the variables.
# A new lock changes this line, and so builds a new environment: 1ba080e548682bf4627df62bd85084504d6dae2ba0e103bb61afad193b76afd4
set -euo pipefail
python -m pip install --quiet --no-deps --require-hashes -r "$MACROFIN_LOCK"
# A link, so that jobs run the very code whose digests the rules hold.
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
ln -sfn "$MACROFIN_PACKAGE" "$packages/macrofin"
