"""The order of the steps in the shared reader."""

from pathlib import Path

from macrofin.readers import tabular
from macrofin.source_graph import direct_imports

FOLDER = Path(tabular.__file__).resolve().parent
STEPS = {"cell": 0, "headings": 0, "open": 1, "find": 2, "type": 3, "check": 4, "read": 5}


def step(path):
    first_word, *_ = path.stem.split("_")
    return STEPS[first_word]


def test_no_module_imports_a_later_step_or_a_vendor():
    for path in FOLDER.glob("[a-z]*.py"):
        for target in direct_imports(path):
            if target.parent == FOLDER:
                assert step(target) <= step(path), f"{path.name} imports {target.name}"
            elif target.parent == FOLDER.parent:
                assert target.name == "source.py", f"{path.name} imports {target.name}"
