"""Run each benchmark in its own single-threaded process, so that times are per core and memory is its own."""

import os
import subprocess
import sys

AGAINST_THE_RELEASE = ("kernels", "whole_run", "quick_tests")
NAMES = ("reading", "bars", "mf2garch", "projections", "sv", "sv_refits", "panel_var", "affine", *AGAINST_THE_RELEASE)

chosen = sys.argv[1:] or NAMES
unknown = set(chosen) - set(NAMES)
if unknown:
    sys.exit(f"Unknown benchmark {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
environment = os.environ | dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
for name in chosen:
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], env=environment, check=True)
