import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT

KERNEL = "from macrofin.numerics.jit import kernel\n{imports}\n@kernel\ndef {name}(x):\n    return {body}\n"
CALL = "from macrofin.models.caller import caller as f; print(f(1.0), sum(f.stats.cache_hits.values()))"


@pytest.fixture
def models(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    folder = tmp_path / "src" / "macrofin" / "models"
    (folder / "callee.py").write_text(KERNEL.format(imports="", name="callee", body="x + 1"))
    imports = "from macrofin.models.callee import callee"
    (folder / "caller.py").write_text(KERNEL.format(imports=imports, name="caller", body="2 * callee(x)"))
    return folder


def start(models, program=CALL):
    environment = os.environ | {"PYTHONPATH": str(models.parents[1])}
    environment.pop("NUMBA_CACHE_DIR", None)
    return subprocess.Popen([sys.executable, "-c", program], env=environment, stdout=subprocess.PIPE, text=True)


def call(models):
    return start(models).communicate()[0].split()


def test_cache_survives_parallel_compiles_and_damage_and_follows_an_edited_callee(models):
    assert [process.communicate()[0].split()[0] for process in [start(models), start(models)]] == ["4.0", "4.0"]
    assert call(models) == ["4.0", "1"]
    for path in models.glob("__pycache__/*.kernel"):
        path.write_bytes(path.read_bytes()[:200])
    assert call(models) == ["4.0", "0"]
    (models / "callee.py").write_text(KERNEL.format(imports="", name="callee", body="x + 10"))
    assert call(models) == ["22.0", "0"]
    assert len(list(models.glob("__pycache__/*.kernel"))) == 2


@pytest.mark.parametrize("loaded_first", ["caller", "callee"])
@pytest.mark.slow
def test_an_edit_during_a_run_does_not_store_old_code_under_the_new_key(models, loaded_first):
    edit = KERNEL.format(imports="", name="callee", body="x + 10")
    program = (
        f"import pathlib, time, macrofin.models.{loaded_first}; time.sleep(0.05);"
        f"pathlib.Path({str(models / 'callee.py')!r}).write_text({edit!r}); {CALL}"
    )
    assert start(models, program).communicate()[0].split() == ["4.0", "0"]
    assert call(models) == ["22.0", "0"]
