"""`macrofin run`: Snakemake, in this process, with our display in place of its own."""

import contextlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from macrofin.errors import ConfigError
from macrofin.pipeline import interpreter
from macrofin.pipeline.job_messages import QUIET_VARIABLE
from macrofin.terminal.listener import Listener

OWN_OUTPUT_FLAG = "--snakemake-output"
_LISTENER = Listener()


def follow(workflow: Any, results: Path) -> None:
    """For the Snakefile. It has no effect under a plain `snakemake`."""
    _LISTENER.follow(workflow, results)


def _execute(parser: Any, options: Any) -> int | str:
    """Snakemake's exit status, or the message with which the Snakefile stopped it."""
    from snakemake.cli import args_to_api
    from snakemake.exceptions import print_exception

    try:
        return 0 if args_to_api(options, parser) else 1
    except SystemExit as end:
        return end.code or 0
    except KeyboardInterrupt:
        return "Interrupted."
    except Exception as error:
        print_exception(error)
        return 1
    finally:
        _LISTENER.stop_display()


def _parse(arguments: Sequence[str]) -> tuple[Any, Any]:
    from snakemake.cli import parse_args

    remarks = io.StringIO()  # on the profiles that it uses, unless an option is wrong
    try:
        with contextlib.redirect_stderr(remarks):
            return parse_args([argument for argument in arguments if argument != OWN_OUTPUT_FLAG])
    except SystemExit as end:
        if not end.code:
            raise
        complaint = remarks.getvalue().rpartition("error: ")[-1].strip()
        raise ConfigError(f"{complaint}\nSee `macrofin run --help`.") from None


def run(arguments: Sequence[str]) -> int:
    """Takes Snakemake's targets and options, and returns its exit status."""
    from snakemake.utils import available_cpu_count

    parser, options = _parse(arguments)
    if not options.snakefile and not Path("Snakefile").is_file():
        raise ConfigError(f"{Path.cwd()} is not a project: it has no Snakefile. `macrofin init` lays one out.")
    if options.cores is None and options.jobs is None:
        options.cores = available_cpu_count()
    wants_own_output = OWN_OUTPUT_FLAG in arguments or options.dryrun or options.verbose or options.quiet is not None
    if not wants_own_output:
        os.environ[QUIET_VARIABLE] = "1"
        interpreter.print_through(_LISTENER)
    status = _execute(parser, options)
    lines = [] if wants_own_output else _LISTENER.last_words(succeeded=status == 0)
    if isinstance(status, str):
        lines.append(status)
    if lines:
        print(*lines, sep="\n", file=sys.stderr if status else sys.stdout)
    return status if isinstance(status, int) else 1
