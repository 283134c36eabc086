"""The few places where macrofin reaches into Snakemake's private parts."""

from typing import Any

from snakemake import script


def quote_interpreter() -> None:
    """Snakemake starts scripts through a shell without quoting Python's path, which fails if that holds a space."""
    python_script: Any = script.PythonScript
    execute = python_script._execute_cmd

    def quoted(self: Any, command: str, **fields: Any) -> Any:
        return execute(self, command.replace("{py_exec}", "{py_exec:q}"), **fields)

    python_script._execute_cmd = quoted


def keep_going(workflow: Any) -> None:
    """As `--keep-going`, for a run that has already started."""
    workflow.scheduler.keepgoing = True


def waiting_jobs(workflow: Any) -> list[Any]:
    """The jobs that this run still has to do."""
    return list(workflow.dag.needrun_jobs())
