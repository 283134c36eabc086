"""The few places where macrofin reaches into private parts of Snakemake, and one of Python's fork server."""

import atexit
import logging
import subprocess
import threading
from base64 import urlsafe_b64decode
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from snakemake import script

from macrofin.pipeline import warm_jobs


def quote_interpreter() -> None:
    """Snakemake starts scripts through a shell without quoting Python's path, which fails if that holds a space."""
    python_script: Any = script.PythonScript
    execute = python_script._execute_cmd

    def quoted(self: Any, command: str, **fields: Any) -> Any:
        return execute(self, command.replace("{py_exec}", "{py_exec:q}"), **fields)

    python_script._execute_cmd = quoted


def _stop_fork_server() -> None:
    """Unless we wait for it, the system does not count the jobs' processor time as this run's."""
    from multiprocessing import active_children, forkserver

    server: Any = forkserver._forkserver
    if not active_children():
        server._stop()


def fork_local_jobs(workflow: Any, jobs: list[Any]) -> None:
    """Ours, where they would run in this very Python. See `warm_jobs`."""
    from snakemake.benchmark import benchmarked

    if not workflow.local_exec or workflow.deployment_settings.deployment_method:
        return
    if not warm_jobs.start_server(len(jobs)):
        return
    atexit.register(_stop_fork_server)
    python_script: Any = script.PythonScript
    execute = python_script.execute_script
    starting = threading.Lock()  # multiprocessing polls its other children at each start

    def forked(self: Any, file: str, edit: bool = False) -> None:
        if self.threads > 1 or self.shadow_dir or "macrofin.pipeline.job" not in self.source:
            execute(self, file, edit=edit)
            return
        with starting:
            process = warm_jobs.start_job(file)
        with benchmarked(process.pid, self.bench_record):
            wait([process.sentinel])
        with starting:
            process.join()
        if process.exitcode:
            raise subprocess.CalledProcessError(process.exitcode, file)

    python_script.execute_script = forked


def keep_going(workflow: Any) -> None:
    """As `--keep-going`, for a run that has already started."""
    workflow.scheduler.keepgoing = True


def waiting_jobs(workflow: Any) -> list[Any]:
    """The jobs that this run still has to do."""
    return list(workflow.dag.needrun_jobs())


def keep_records_in(finished: Path, started: Path) -> None:
    """Move Snakemake's records of jobs out of .snakemake/, and count a file in results/ that has none as out of date."""
    from snakemake.persistence import ParamsChange
    from snakemake.persistence.file import FilePersistence

    store: Any = FilePersistence
    initialise = store.__init__
    has_records = store.has_metadata
    params_changed = store.params_changed

    def in_our_folders(self: Any, *arguments: Any, **options: Any) -> None:
        initialise(self, *arguments, **options)
        for folder in (finished, started):
            folder.mkdir(parents=True, exist_ok=True)
        self._metadata_path = str(finished.resolve())
        self._incomplete_path = str(started.resolve())

    def changed_or_unknown(self: Any, job: Any, file: Any = None) -> Any:
        if has_records(self, job):
            return params_changed(self, job, file)
        return ParamsChange(only_old={"not recorded"}, only_new=set(), files=set(job.output))

    def is_judged_by_records(self: Any, job: Any) -> bool:
        return has_records(self, job) or any(Path(path).is_relative_to("results") for path in job.output)

    store.__init__ = in_our_folders
    store.has_metadata = is_judged_by_records
    store.params_changed = changed_or_unknown


def output_of_record(name: Path) -> Path:
    """A record is named after its output in base 64, and a long name is cut into folders that start with @."""
    encoded = "".join(part.removeprefix("@") for part in name.parts)
    return Path(urlsafe_b64decode(encoded).decode())


def unlock_only_our_own() -> None:
    """At its end Snakemake deletes the locks of all runs, also of one that is still going on another host."""
    from snakemake.persistence.file import FilePersistence

    def unlock(self: Any) -> None:
        for path in self._lockfile.values():
            Path(path).unlink(missing_ok=True)
        self._lockfile.clear()

    store: Any = FilePersistence
    store.unlock = unlock


def lock_files(workflow: Any) -> list[Path]:
    """Those of this run."""
    return [Path(path) for path in getattr(workflow.persistence, "_lockfile", {}).values()]


def has_a_rule(workflow: Any, path: Path) -> bool:
    return any(rule.is_producer(path.as_posix()) for rule in workflow.rules)


def named_targets(workflow: Any) -> set[str]:
    """Those on the command line. Only an input function may ask: they are unknown while the rules are being read."""
    return set(workflow.dag_settings.targets)


def all_outputs(workflow: Any) -> list[str]:
    """Of every job behind the targets, whether it is up to date or not."""
    return [str(path) for job in workflow.dag.jobs for path in job.output]


def print_through(handler: logging.Handler) -> None:
    """In place of Snakemake's handler for the terminal. Its log file is written as ever."""
    from snakemake.logging import LoggerManager

    manager: Any = LoggerManager
    manager._default_streamhandler = lambda _: handler
