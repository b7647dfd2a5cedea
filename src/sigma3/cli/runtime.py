"""What every command shares: signals, time limits, output, and the exit codes."""

import contextlib
import errno
import io
import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from sigma3.cli.progress import hide_progress, show_progress
from sigma3.errors import InputError, Stopped

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit

DONE, NO, BAD_INPUT, UNDECIDED, FAULT, INTERRUPTED = 0, 1, 2, 3, 4, 130

# Work that polls stops by itself and keeps its partial result. Other work gets this long.
_GRACE_SECONDS = 0.3
_LONGEST_TIMER = 10**8
_FULL_OR_CLOSED = errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF


def say(label: str, message: object) -> None:
    """One line on standard error."""
    from sigma3.reports.phrases import printable

    hide_progress()
    with contextlib.suppress(OSError):
        click.echo(f"{label}{printable(str(message))}", err=True)


def silence_libraries() -> None:
    """Dask logs a traceback for each failure, which sigma3 reports in a line."""
    import logging

    logging.disable()
    warnings.filterwarnings("ignore", module=r"(distributed|dask|matplotlib)\b")


def exit_code_for(reason: str | None, otherwise: int) -> int:
    return INTERRUPTED if reason == "interrupted" else otherwise


class Run:
    """One command's options, with the control that signals and `--timeout` act on."""

    def __init__(self, options: dict[str, Any], inputs: Sequence[str] = ()) -> None:
        from sigma3.control import Control

        self.options, self._paths = options, list(inputs)
        timeout = options.get("timeout")
        self.control = Control(timeout, self._on_progress)
        self.at_stage: dict[str, Callable[[], None]] = {}  # Each runs once, as its stage begins.
        self._interrupted_at: float | None = None
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._on_interrupt)
        signal.signal(signal.SIGALRM, self._on_alarm)
        if timeout is not None and timeout < _LONGEST_TIMER:
            signal.setitimer(signal.ITIMER_REAL, timeout + _GRACE_SECONDS)
        self.will_write(options.get("out"))

    def _on_progress(self, stage: str, done: int, total: int | None) -> None:
        if action := self.at_stage.pop(stage, None):
            action()
        show_progress(stage, done, total)

    def _on_interrupt(self, *_: object) -> None:
        if self._interrupted_at is None:
            self._interrupted_at = time.monotonic()
            self.control.cancel()
            signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS)
        elif time.monotonic() > self._interrupted_at + 2 * _GRACE_SECONDS:
            raise Stopped("interrupted")

    def _on_alarm(self, *_: object) -> None:
        if not self.control.stopped:
            self.control.poll()

    def will_write(self, *paths: str | None) -> None:
        """Refuses, before the work, a path that is an input, another output, or unwritable."""
        for path in paths:
            if path is not None and path != "-":
                from sigma3.circuits.formats.reading import files_of
                from sigma3.files import require_writable

                require_writable(path, [file for known in self._paths for file in files_of(known)])
                self._paths.append(path)

    def read(self, files: Sequence[str], n: int | None = None) -> "Circuit":
        import sigma3

        self.control.report("Reading")
        circuit = sigma3.read(
            files,
            format=self.options.get("format_name"),
            n=self.options.get("n", n),
            output=self.options.get("output"),
            ignore_counts=self.options.get("ignore_counts", False),
        )
        for warning in circuit.warnings[:20]:
            say("warning: ", warning)
        if circuit.warnings[20:]:
            say("warning: ", f"and {len(circuit.warnings) - 20:,} more")
        if generators := self.options.get("orbit_under"):
            self.control.report("Making the orbit")
            return circuit.orbit(generators)
        return circuit

    def read_one(self, file: str) -> "Circuit":
        circuit = self.read([file])
        if circuit.size != 1:
            cause = f"this command takes one CNF, and there are {circuit.size}"
            raise InputError(f"{cause}: give one of them, or use `check` for a circuit", file)
        self.mention_n(circuit)
        return circuit

    @staticmethod
    def mention_n(circuit: "Circuit") -> None:
        if circuit.n_inferred:
            from sigma3.reports.phrases import inferred_note

            say("note: ", inferred_note(circuit))

    @contextlib.contextmanager
    def output(self, option: str = "out") -> Iterator[BinaryIO]:
        """An option's file, or standard output. A reader that has gone ends the block quietly."""
        path = self.options.get(option)
        try:
            if path is not None and path != "-":
                from sigma3.files import atomic_output

                with atomic_output(path) as file:
                    yield file
                return
            if sys.stdout is None:
                raise InputError("cannot be written: it is closed", "standard output")
            if sys.stdout.isatty():
                hide_progress(for_good=True)
            # Not sys.stdout.buffer, which may be unbuffered and then writes short without an error.
            with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
                yield stream
        except OSError as error:
            if not isinstance(error, BrokenPipeError):
                raise InputError(
                    f"cannot be written: {error.strerror}", "standard output"
                ) from None

    def tell(self, report: str) -> None:
        """Prose, wrapped for a terminal, or at COLUMNS if that is set."""
        on_screen = self.options.get("out") in (None, "-") and sys.stdout and sys.stdout.isatty()
        if on_screen or "COLUMNS" in os.environ:
            import shutil

            from sigma3.reports.phrases import wrapped

            report = wrapped(report, shutil.get_terminal_size().columns)
        self.emit(report)

    def emit(self, result: object) -> None:
        """Text as it is, anything else as JSON."""
        if not isinstance(result, str):
            import json

            result = json.dumps(result)
        with self.output() as file:
            file.write(result.rstrip("\n").encode(errors="backslashreplace") + b"\n")


def _show_usage_error(error: click.ClickException) -> None:
    from sigma3.reports.phrases import printable

    if not isinstance(error, click.exceptions.NoArgsIsHelpError):
        error = click.UsageError(printable(error.format_message()), getattr(error, "ctx", None))
    with contextlib.suppress(OSError):
        error.show()


def _show_warning(message: object, *_: object, **__: object) -> None:
    say("warning: ", message)


def _exit_code(group: click.Group, arguments: Sequence[str]) -> int:
    try:
        try:
            # Not `group.main`, which gives Ctrl-C and a closed pipe the exit code of "no".
            with group.make_context("sigma3", list(arguments)) as context:
                return int(group.invoke(context) or DONE)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            hide_progress(for_good=True)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        _show_usage_error(error)
        return BAD_INPUT
    except InputError as error:
        say("error: ", error)
        return BAD_INPUT
    except (Stopped, KeyboardInterrupt) as stop:
        stopped = stop if isinstance(stop, Stopped) else Stopped("interrupted")
        say("partial: ", stopped)
        return exit_code_for(stopped.reason, UNDECIDED)
    except MemoryError:
        say("partial: ", Stopped("limit", "out of memory"))
        return UNDECIDED
    except BrokenPipeError:
        return BAD_INPUT
    except Exception as error:
        if isinstance(error, OSError) and error.errno in _FULL_OR_CLOSED:  # As under `--help`.
            say("error: ", f"the output cannot be written: {error.strerror}")
            return BAD_INPUT
        import traceback

        with contextlib.suppress(OSError):
            traceback.print_exc()
        say("This is a fault in sigma3, not a verdict. Please report it: ", error)
        return FAULT


def run(group: click.Group, arguments: Sequence[str]) -> int:
    """Runs a command and maps every way it can end to an exit code. A crash is never a verdict."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = _show_warning
    code = _exit_code(group, arguments)
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # Python would try again as it ends, and change the exit code.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    if "distributed" in sys.modules:
        os._exit(code)  # Dask's own exit handlers wait for a suspended scheduler.
    return code
