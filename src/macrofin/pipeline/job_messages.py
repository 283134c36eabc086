"""Where jobs leave their failures and warnings for the end of the run. Files reach it from a cluster too."""

import logging
import os
import re
import shutil
from pathlib import Path

FAILURES = Path(".snakemake/macrofin/failures")
WARNINGS = Path(".snakemake/macrofin/warnings")
QUIET_VARIABLE = "MACROFIN_QUIET"  # set while `macrofin run` has the terminal
PROGRESS_LOGGER = "macrofin.progress"


def is_quiet() -> bool:
    return QUIET_VARIABLE in os.environ


def message_file(folder: Path, job_name: str) -> Path:
    """A wildcard may hold a slash, or a sign that Windows allows in no name."""
    return folder / (re.sub(r"[^\w .-]", "_", job_name) + ".txt")


def clear_messages() -> None:
    for folder in (FAILURES, WARNINGS):
        shutil.rmtree(folder, ignore_errors=True)


class _FirstLine(logging.Formatter):
    """Of a Python warning, without the place in the code. The log has the whole."""

    def formatMessage(self, record: logging.LogRecord) -> str:
        record.message = record.message.strip().partition("\n")[0].rpartition("Warning: ")[-1]
        return super().formatMessage(record)


def warnings_handler(job_name: str) -> logging.Handler:
    """To the terminal, or to a file if `macrofin run` will show them."""
    layout = job_name.replace("%", "%%") + ": %(message)s"
    handler: logging.Handler
    if is_quiet():
        WARNINGS.mkdir(parents=True, exist_ok=True)
        handler = logging.FileHandler(message_file(WARNINGS, job_name), "w", "utf-8", delay=True)
        handler.setFormatter(_FirstLine(layout))
        handler.addFilter(lambda record: record.levelno == logging.WARNING and record.name != PROGRESS_LOGGER)
    else:
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter(layout))
    handler.setLevel(logging.WARNING)
    return handler
