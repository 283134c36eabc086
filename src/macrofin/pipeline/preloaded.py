"""What most jobs would import for themselves. The process from which they are forked imports it once."""

import gc
from importlib import import_module

import numba

LIBRARIES = (
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "matplotlib.pyplot",
    "fontTools.subset",
    "pandas",
    "pyarrow.dataset",
    "pyarrow.parquet",
    "pydantic",
    "scipy.optimize",
    "scipy.signal",
    "scipy.stats",
    "snakemake.cli",
)

for library in LIBRARIES:
    import_module(library)
numba.njit(lambda: 0)()  # numba sets itself up at the first call, which takes longer than loading most kernels
gc.freeze()  # a collection would make each job copy all these pages
