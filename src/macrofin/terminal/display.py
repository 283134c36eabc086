"""One bar on a terminal; elsewhere a plain line now and then."""

import os
import sys
import threading
from collections.abc import Callable

from tqdm import tqdm

from macrofin.terminal.progress import Progress

_BAR_SECONDS = 0.5
_LINE_SECONDS = 15


def _has_room_for_a_bar() -> bool:
    """A container's terminal may report a size of zero, and tqdm then draws nothing."""
    try:
        size = os.get_terminal_size(sys.stderr.fileno())
    except (OSError, ValueError):  # not a terminal
        return False
    return size.columns > 0 and size.lines > 2


class Display:
    """Redraws from a thread of its own, since no job may end for minutes. `guard` is held while `progress` changes."""

    def __init__(self, progress: Progress, guard: threading.Lock) -> None:
        self._progress = progress
        self._guard = guard
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._bar if _has_room_for_a_bar() else self._lines, daemon=True)
        self._thread.start()

    def _repeat(self, show: Callable[[], None], seconds: float) -> None:
        while True:
            with self._guard:
                show()
            if self._ended.wait(seconds):
                return

    def _lines(self) -> None:
        self._repeat(lambda: print(self._progress.status(), file=sys.stderr, flush=True), _LINE_SECONDS)

    def _bar(self) -> None:
        with tqdm(total=self._progress.total, bar_format="|{bar:16}| {desc}", dynamic_ncols=True, leave=False) as bar:

            def redraw() -> None:
                bar.n = min(self._progress.done, self._progress.total)
                bar.set_description_str(self._progress.status())

            self._repeat(redraw, _BAR_SECONDS)

    def close(self) -> None:
        self._ended.set()
        self._thread.join()
