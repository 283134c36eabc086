"""Takes the place of Snakemake's printer, and keeps what a person needs of its messages."""

import logging
import threading
from pathlib import Path
from typing import Any

from macrofin.pipeline import interpreter
from macrofin.pipeline.job_messages import FAILURES, WARNINGS, message_file
from macrofin.terminal.display import Display
from macrofin.terminal.last_words import result_line, shown, verdict_lines, warning_lines
from macrofin.terminal.progress import Progress, duration_in_words

_NOTHING_TO_DO = "Nothing to be done"


class Listener(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._workflow: Any = None
        self._folder = Path.cwd()
        self._results = Path.cwd()
        self._outputs: list[Path] | None = None  # stays so for a command that builds nothing, such as --unlock
        self._progress: Progress | None = None
        self._display: Display | None = None
        self._guard = threading.Lock()
        self._names: dict[int, str] = {}
        self._failed: dict[str, list[str]] = {}  # the logs of each job
        self._messages: dict[int, list[str]] = {logging.INFO: [], logging.WARNING: [], logging.ERROR: []}

    def follow(self, workflow: Any, results: Path) -> None:
        self._workflow = workflow
        self._folder = Path.cwd()  # Snakemake has moved to its --directory by now
        self._results = self._folder / results

    def _note_outputs(self) -> None:
        self._outputs = [self._folder / path for path in interpreter.all_outputs(self._workflow)]

    def _job_event(self, event: str, record: Any, progress: Progress) -> None:
        if event == "job_info":
            self._names[record.jobid] = " ".join([record.rule_name, *record.wildcards.values()])
            progress.start(record.jobid, record.rule_name)
        elif event == "job_finished":
            progress.end(record.job_id)
            self._failed.pop(self._names.get(record.job_id, ""), None)  # a retry has succeeded
        elif event == "job_error":
            progress.end(record.jobid)
            self._failed[self._names.get(record.jobid, record.rule_name)] = list(record.log)

    def emit(self, record: Any) -> None:
        event = str(getattr(record, "event", ""))
        if event == "run_info":
            self._note_outputs()
            self._progress = Progress({rule: count for rule, count in record.stats.items() if rule != "total"})
        elif event.startswith("job_") and self._progress:
            with self._guard:
                self._job_event(event, record, self._progress)
            if event == "job_info" and not self._display:  # after the downloads, which have a bar of their own
                self._display = Display(self._progress, self._guard)
        elif record.getMessage().startswith(_NOTHING_TO_DO):
            self._note_outputs()
        elif event in ("", "error") and record.levelno in self._messages:
            self._messages[record.levelno].append(record.getMessage().strip())

    def stop_display(self) -> None:
        if self._display:
            self._display.close()

    def _warnings(self) -> list[str]:
        found = list(self._messages[logging.WARNING])
        if self._progress:
            for file in sorted((self._folder / WARNINGS).glob("*.txt")):
                found += file.read_text(encoding="utf-8").splitlines()
        return warning_lines(found, self._results)

    def _failures(self) -> list[str]:
        lines = []
        are_all_explained = bool(self._failed)
        for name, logs in self._failed.items():
            cause = message_file(self._folder / FAILURES, name)
            if cause.exists():
                lines.append(f"Failed: {cause.read_text(encoding='utf-8')}")
            else:
                are_all_explained = False
                lines.append(f"Failed: {name} left no message. It may have been stopped, or run out of memory.")
            lines += [f"  Log: {shown(self._folder / log)}" for log in logs]
        return lines if are_all_explained else [*self._messages[logging.ERROR], *lines]

    def last_words(self, succeeded: bool) -> list[str]:
        if not succeeded:
            lines = [*self._warnings(), *self._failures()]
            if self._progress and self._display:
                lines.append("What has finished is kept. The same command goes on from there.")
            return lines
        if self._outputs is None:
            return [message for messages in self._messages.values() for message in messages]
        first = "Everything is up to date."
        if self._progress:
            first = f"Finished in {duration_in_words(self._progress.elapsed)}."
        verdicts = verdict_lines(self._outputs, self._results)
        return [first, *verdicts, *self._warnings(), result_line(self._outputs, self._results)]
