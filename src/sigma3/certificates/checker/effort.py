"""Progress and memory. Nothing here bears on soundness: it can only stop the work.

A few hundred bytes of certificate can ask for hours. So every long loop reports how far it is, and
whoever listens can estimate the rest, or raise an exception to end it.
"""

import contextlib
import os
import resource
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar

from .refusals import Unfinished

Progress = Callable[[str, int, int], None]
"""Takes the name of a stage, and how much of it is done out of how much."""

MEGABYTE = 1 << 20
SECONDS_BETWEEN_REPORTS = 0.01  # Little memory can be taken in such a time.
SECONDS_BEFORE_A_FORECAST = 2  # The pace of a stage shows by then.
SECONDS_WORTH_A_FORECAST = 20


def ignore_progress(stage: str, done: int, total: int) -> None:
    """For a caller who does not listen."""


def resident_bytes() -> int:
    try:
        with open("/proc/self/statm", "rb") as pages:
            return int(pages.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:  # Outside Linux, the peak so far has to do.
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else 1024 * peak


class Effort:
    """What the caller allows: threads, and bytes beyond those that the process has already."""

    def __init__(
        self, progress: Progress = ignore_progress, jobs: int = 1, memory: int | None = None
    ) -> None:
        self.jobs = jobs
        self.memory = memory
        self._progress = progress
        self._bytes_at_the_start = resident_bytes()
        self._next_report = 0.0
        self._latest = ("Reading", 0, 1)

    def report(self, stage: str, done: int, total: int) -> None:
        """Passes on the start of a stage, and then its progress now and then."""
        self._latest = (stage, done, total)
        if not done and time.monotonic() < self._next_report:
            self._progress(stage, done, total)
        self.poll()

    def poll(self) -> None:
        """For work inside one step of a stage: passes on the latest progress, if that is due."""
        if time.monotonic() >= self._next_report:
            self._progress(*self._latest)
            self._next_report = time.monotonic() + SECONDS_BETWEEN_REPORTS
            self.make_sure_of(0)

    def make_sure_of(self, size: int) -> None:
        """Comes before a large allocation of so many bytes."""
        if self.memory is None:
            return
        if resident_bytes() - self._bytes_at_the_start + size > self.memory:
            raise Unfinished(f"it needs more than {self.memory // MEGABYTE:,} MB of memory")

    @contextlib.contextmanager
    def in_force(self) -> Iterator[None]:
        """Within the block, `poll_the_effort` polls this one."""
        earlier = EFFORT_IN_FORCE.set(self)
        try:
            yield
        finally:
            EFFORT_IN_FORCE.reset(earlier)


EFFORT_IN_FORCE: ContextVar[Effort | None] = ContextVar("effort", default=None)


def poll_the_effort() -> None:
    """For the plain functions that any part may call, which are handed no effort."""
    if effort := EFFORT_IN_FORCE.get():
        effort.poll()


class Forecast:
    """Follows the progress, and says once for each long stage how long the rest may take."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._starts: dict[str, float] = {}
        self._announced: set[str] = set()

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        if not done:
            self._starts[stage] = now
        elapsed = now - self._starts.setdefault(stage, now)
        if not total or elapsed < SECONDS_BEFORE_A_FORECAST or stage in self._announced:
            return
        share = done / total
        if not share or elapsed * (1 - share) < SECONDS_WORTH_A_FORECAST * share:
            return
        self._announced.add(stage)
        rest = elapsed * (1 - share) / share
        so_far = f"{share:.1%} is done after {elapsed:.0f} s"
        self._say(f"{stage}: {so_far}, and at this pace the rest takes {rest:,.0f} s")
