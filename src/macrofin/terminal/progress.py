"""Which jobs run, and how long the rest will take."""

import time
from collections import Counter, defaultdict
from collections.abc import Mapping
from statistics import fmean

_JOBS_BEFORE_AN_ESTIMATE = 4


def duration_in_words(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    if seconds < 90 * 60:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h"


class Progress:
    """`counts` has the number of jobs of each rule."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self.total = sum(counts.values())
        self.done = 0
        self._start = time.monotonic()
        self._waiting = Counter(counts)
        self._running: dict[int, tuple[str, float]] = {}
        self._seconds: dict[str, list[float]] = defaultdict(list)

    def start(self, job: int, rule: str) -> None:
        self._waiting[rule] -= 1
        self._running[job] = (rule, time.monotonic())

    def end(self, job: int) -> None:
        if job in self._running:
            rule, start = self._running.pop(job)
            self._seconds[rule].append(time.monotonic() - start)
            self.done += 1

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def seconds_left(self) -> float | None:
        """A job is taken to last as long as those of its rule did, or else as long as the finished ones on average."""
        if self.done < _JOBS_BEFORE_AN_ESTIMATE:
            return None
        finished = [seconds for of_a_rule in self._seconds.values() for seconds in of_a_rule]
        expected = defaultdict(lambda: fmean(finished), {rule: fmean(each) for rule, each in self._seconds.items()})
        work_left = sum(expected[rule] * max(count, 0) for rule, count in self._waiting.items())
        work_done = sum(finished)
        for rule, start in self._running.values():
            spent = time.monotonic() - start
            work_done += spent
            work_left += max(expected[rule] - spent, 0)
        return work_left * self.elapsed / work_done if work_done else None

    def status(self) -> str:
        """Such as "12/111 jobs, about 3 min left: news_window (2)"."""
        text = f"{self.done}/{self.total} jobs"
        left = self.seconds_left()
        if left:
            text += f", about {duration_in_words(left)} left"
        rules = Counter(rule for rule, _ in self._running.values())
        stages = [rule if count == 1 else f"{rule} ({count})" for rule, count in rules.items()]
        return f"{text}: {', '.join(stages)}" if stages else text
