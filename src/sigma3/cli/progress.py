"""Standard error: notes, and on a terminal a progress line once a run has taken a second."""

import contextlib
import sys
import threading
import time
from typing import TYPE_CHECKING, NamedTuple

import click

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_QUIET_SECONDS = 1.0  # A shorter run needs no progress, and is spared the import of Rich.
_REFRESH_SECONDS = 0.1  # Often enough for the spinner to turn smoothly.


class _State(NamedTuple):
    stage: str
    done: int
    total: int | None


class _Display:
    """Reports only note the state. A thread draws it, so the line moves while the kernel works."""

    def __init__(self) -> None:
        self.state = _State("Working", 0, None)
        self.wanted = sys.stderr is not None and sys.stderr.isatty()
        self.thread: threading.Thread | None = None
        self.halt = threading.Event()
        self.due = time.monotonic() + _QUIET_SECONDS

    def draw(self) -> None:
        if self.halt.wait(max(_REFRESH_SECONDS, self.due - time.monotonic())):
            return
        with _bar() as bar:
            shown = self.state
            task = _add_task(bar, shown)
            while True:
                state = self.state  # Read once: another thread replaces it.
                if (state.stage, state.total) != (shown.stage, shown.total):
                    bar.remove_task(task)
                    task = _add_task(bar, state)
                    shown = state
                _update(bar, task, state)
                if self.halt.wait(_REFRESH_SECONDS):
                    return


def _add_task(bar: "Progress", state: _State) -> "TaskID":
    """The bar counts shares of 1, since a total may be beyond a float."""
    return bar.add_task(state.stage, total=1.0 if state.total else state.total, so_far="")


def _update(bar: "Progress", task: "TaskID", state: _State) -> None:
    if state.total:
        bar.update(task, completed=state.done / state.total, so_far="", refresh=True)
    else:
        so_far = f"{state.done:,}" if state.done else ""
        bar.update(task, completed=0, so_far=so_far, refresh=True)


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
    _display.state = _State(stage, done, total)
    if _display.wanted and _display.thread is None:
        _display.halt.clear()
        _display.thread = threading.Thread(target=_display.draw, daemon=True)
        _display.thread.start()


def hide_progress(for_good: bool = False) -> None:
    """Clears the line. Unless `for_good`, the next report brings it back."""
    if for_good:
        _display.wanted = False
    if _display.thread:
        _display.halt.set()
        _display.thread.join()
        _display.thread = None


def say(label: str, message: object) -> None:
    """One line on standard error."""
    from sigma3.reports.wording.phrases import printable

    hide_progress()
    with contextlib.suppress(OSError):
        click.echo(f"{label}{printable(str(message))}", err=True)
