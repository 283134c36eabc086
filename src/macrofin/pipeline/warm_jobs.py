"""Local jobs as forks of one process that has the libraries loaded. Importing them takes as long as most jobs work.

Each job is still a process of its own, and reads its script and the rest of macrofin anew.
"""

import multiprocessing
import os
import runpy
import sys
from collections.abc import Mapping
from multiprocessing.process import BaseProcess

OFF_VARIABLE = "MACROFIN_COLD_JOBS"
_FEWEST_JOBS = 8  # fewer would not repay loading every library
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMEXPR_NUM_THREADS"), "1")


def start_server(jobs: int) -> bool:
    """Whether jobs can be forked from now on. Only Linux forks safely once these libraries are loaded."""
    if sys.platform != "linux" or jobs < _FEWEST_JOBS or os.environ.get(OFF_VARIABLE):
        return False
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload(["macrofin.pipeline.preloaded"])
    before = dict(os.environ)
    os.environ.update(_ONE_THREAD)  # BLAS reads these when it is loaded
    try:
        forkserver.ensure_running()
    except OSError:  # such as a temporary folder that can hold no socket
        return False
    finally:
        os.environ.clear()
        os.environ.update(before)
    return True


def _run(script: str, environment: Mapping[str, str]) -> None:
    os.environ.update(environment)
    sys.argv = [script]
    runpy.run_path(script, run_name="__main__")


def start_job(script: str) -> BaseProcess:
    """In the present working folder."""
    environment = {**os.environ, **_ONE_THREAD}
    process = multiprocessing.get_context("forkserver").Process(target=_run, args=(script, environment))
    process.start()
    return process
