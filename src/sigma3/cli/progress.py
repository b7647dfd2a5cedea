"""A progress line on standard error: only on a terminal, and only once a run has taken a second."""

import sys
import threading
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.1


class _Display:
    """Reports only note the state. A thread draws it, so the line moves while the kernel works."""

    def __init__(self) -> None:
        self.state: tuple[str, int, int | None] = ("Working", 0, None)
        self.wanted = sys.stderr is not None and sys.stderr.isatty()
        self.thread: threading.Thread | None = None
        self.halt = threading.Event()
        self.due = time.monotonic() + _QUIET_SECONDS

    def draw(self) -> None:
        if self.halt.wait(max(_REFRESH_SECONDS, self.due - time.monotonic())):
            return
        with _bar() as bar:
            task, shown = None, None
            while True:
                stage, done, total = self.state
                if task is None or (stage, total) != shown:
                    if task is not None:
                        bar.remove_task(task)
                    task, shown = (
                        bar.add_task(stage, total=total and 1.0, so_far=""),
                        (stage, total),
                    )
                so_far = f"{done:,}" if done and not total else ""
                bar.update(
                    task, completed=done / total if total else 0, so_far=so_far, refresh=True
                )
                if self.halt.wait(_REFRESH_SECONDS):
                    return


def _bar() -> "Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description} {task.fields[so_far]}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )


_display = _Display()


def show_progress(stage: str, done: int, total: int | None) -> None:
    _display.state = stage, done, total
    if _display.wanted and _display.thread is None:
        _display.halt.clear()
        _display.thread = threading.Thread(target=_display.draw, daemon=True)
        _display.thread.start()


def hide_progress(for_good: bool = False) -> None:
    """Clears the line. Unless `for_good`, the next report brings it back."""
    _display.wanted &= not for_good
    if _display.thread:
        _display.halt.set()
        _display.thread.join()
        _display.thread = None
