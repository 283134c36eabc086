"""What `from macrofin import ...` gives an editor and a reader."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import macrofin
from macrofin import errors
from macrofin.models.base.result import Result
from macrofin.source_graph import dependencies
from support import ROOT

SOURCE = Path(macrofin.__file__)
CALLED = [name for name in macrofin.__all__ if not name.endswith(("Result", "Error", "Warning"))]


def test_type_checkers_see_the_same_objects_as_python():
    seen = {}
    for node in ast.walk(ast.parse(SOURCE.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            seen |= {alias.name: node.module for alias in node.names if alias.asname}
    assert seen == {name: getattr(macrofin, name).__module__ for name in macrofin.__all__}


def test_the_exports_are_in_no_rules_digest():
    assert dependencies(SOURCE) == {SOURCE}


@pytest.mark.parametrize("name", CALLED)
def test_each_has_its_parameters_and_an_example(name):
    exported = getattr(macrofin, name)
    text = inspect.getdoc(exported)
    assert ">>> " in text
    assert not [argument for argument in inspect.signature(exported).parameters if argument not in text]


@pytest.mark.parametrize("name", [name for name in macrofin.__all__ if name.endswith("Result")])
def test_each_result_has_the_common_base(name):
    assert issubclass(getattr(macrofin, name), Result)


def test_the_api_reference_has_every_export():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = set(re.findall(r":: macrofin\.(\w+)", page))
    assert {name for name in macrofin.__all__ if not hasattr(errors, name)} == listed - {"errors"}
