"""Snakemake starts scripts through a shell without quoting Python's path, which fails if that holds a space."""

from typing import Any

from snakemake import script


def quote_interpreter() -> None:
    python_script: Any = script.PythonScript
    execute = python_script._execute_cmd

    def quoted(self: Any, command: str, **fields: Any) -> Any:
        return execute(self, command.replace("{py_exec}", "{py_exec:q}"), **fields)

    python_script._execute_cmd = quoted
