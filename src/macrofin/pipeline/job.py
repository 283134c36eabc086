"""What a workflow script sees of its job: inputs, outputs, settings, a log and progress."""

import gc
import logging
import sys
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from macrofin.errors import MacrofinError
from macrofin.files import WRITE_GUARDS, atomic, write_text
from macrofin.pipeline.job_messages import FAILURES, PROGRESS_LOGGER, message_file, warnings_handler
from macrofin.pipeline.ownership import is_superseded
from macrofin.readers.source import Source

if TYPE_CHECKING:
    import pandas as pd

    from macrofin.settings.mappings import Block

log = logging.getLogger("macrofin")

_PROGRESS_SECONDS = 10
_OUR_FAULT = "This is a fault in macrofin, not in your data."


def _as_paths(files: str | list[str]) -> list[Path]:
    return [Path(files)] if isinstance(files, str) else [Path(file) for file in files]


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.input = snakemake.input
        self.output = snakemake.output
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.name = " ".join([snakemake.rule, *snakemake.wildcards])

    @property
    def settings(self) -> dict[str, Any]:
        return self.params.settings

    def settings_as(self, block: "type[Block]") -> "Block":
        """The settings that the rule picked. Reading any other raises, since a change to it would rerun nothing."""
        from macrofin.settings.mappings import from_mapping

        return from_mapping(block, self.params.settings, defaults=False)

    def has(self, name: str) -> bool:
        """Whether the data set has this raw input."""
        return name in self.params.sources

    def sources(self, name: str) -> list[Source]:
        entry = self.params.sources[name]
        return [Source(Path(path), **entry["options"]) for path in entry["paths"]]

    def source(self, name: str) -> Source:
        first, *others = self.sources(name)
        if others:
            raise MacrofinError(f"The input '{name}' takes one file, not {len(others) + 1}.")
        return first

    def output_paths(self) -> dict[str, list[Path]]:
        return {name: _as_paths(paths) for name, paths in self.output.items()}

    def read(self, name: str) -> "pd.DataFrame":
        """A parquet input; several are stacked in order."""
        import pandas as pd

        frames = [pd.read_parquet(path) for path in _as_paths(self.input[name])]
        return pd.concat([frame for frame in frames if len(frame)] or frames[:1])

    def read_all(self) -> dict[str, "pd.DataFrame"]:
        """Every named parquet input that the data set has."""
        return {name: self.read(name) for name, paths in self.input.items() if paths and name != "raw"}

    def write(self, name: str, frame: "pd.DataFrame") -> None:
        """An output as parquet or CSV, by its suffix."""
        with atomic(self.output[name]) as temporary:
            if temporary.suffix == ".csv":
                frame.to_csv(temporary, index=any(frame.index.names), lineterminator="\n")
            else:
                frame.to_parquet(temporary)

    def write_all(self, frames: Mapping[str, "pd.DataFrame"]) -> None:
        for name, frame in frames.items():
            self.write(name, frame)

    def progress(self, items: Collection[Any]) -> Iterator[Any]:
        """Yield the items, with a line on the terminal and in the log every few seconds."""
        start = reported = time.monotonic()
        for done, item in enumerate(items, 1):
            yield item
            if (now := time.monotonic()) - reported > _PROGRESS_SECONDS and done < len(items):
                left = (now - start) * (len(items) - done) / done
                logging.getLogger(PROGRESS_LOGGER).warning("%d of %d done, about %.0f s left", done, len(items), left)
                reported = now


def run(main: Callable[[Job], None]) -> None:
    """Run a script's `main`. Warnings and a user's mistakes reach the terminal; everything reaches the log."""
    gc.freeze()  # the imported libraries never become garbage, and searching them slows drawing
    gc.set_threshold(50_000)
    snakemake = main.__globals__["snakemake"]
    job = Job(snakemake)
    log_file = snakemake.log[0]

    def stop_if_superseded() -> None:
        if is_superseded(log_file):
            sys.exit(f"{job.name}: a later run has taken this job over, so it writes nothing.")

    stop_if_superseded()
    WRITE_GUARDS.append(stop_if_superseded)
    handlers = [logging.FileHandler(log_file, "w", "utf-8"), warnings_handler(job.name)]
    logging.basicConfig(handlers=handlers, format="%(message)s", force=True)
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    try:
        main(job)
    except MacrofinError as error:
        log.error("%s", error)
        write_text(message_file(FAILURES, job.name), f"{job.name}: {error}")
        sys.exit(1)
    except Exception as error:
        log.exception(_OUR_FAULT)
        write_text(message_file(FAILURES, job.name), f"{job.name}: {type(error).__name__}: {error}\n{_OUR_FAULT}")
        sys.exit(1)
