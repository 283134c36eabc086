"""What `from macrofin import ...` gives an editor and a reader."""

import ast
import inspect
from pathlib import Path

import pytest

import macrofin
from macrofin.models.base.result import Result
from macrofin.source_graph import dependencies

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
