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
    from sigma3.enum.api import Models

DONE, NO, BAD_INPUT, UNDECIDED, FAULT, INTERRUPTED = 0, 1, 2, 3, 4, 130

# Work that polls stops by itself and keeps its partial result. Other work gets this long.
_GRACE_SECONDS = 0.3
_LONGEST_TIMER = 10**8
# A closed terminal, a limit on processor time, and the warnings that batch systems send.
_OTHER_ENDINGS = signal.SIGHUP, signal.SIGXCPU, signal.SIGUSR1, signal.SIGUSR2
_FULL_OR_CLOSED = errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF


def say(label: str, message: object) -> None:
    """One line on standard error."""
    from sigma3.reports.phrases import printable

    hide_progress()
    with contextlib.suppress(OSError):
        click.echo(f"{label}{printable(str(message))}", err=True)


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
        for number in _OTHER_ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:  # `nohup` has SIGHUP ignored.
                signal.signal(number, self._on_interrupt)
        signal.signal(signal.SIGALRM, self._on_alarm)
        if timeout is not None and timeout < _LONGEST_TIMER:
            signal.setitimer(signal.ITIMER_REAL, timeout + _GRACE_SECONDS)
        for option in ("certificate", "checkpoint"):
            if options.get(option) == "-":
                cause = f"--{option} takes a file, and - is none"
                stream = (
                    ", or /dev/stdout with -o for the report" if option == "certificate" else ""
                )
                raise InputError(f"{cause}: give a name{stream}")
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

    def read(self, files: Sequence[str]) -> "Circuit":
        import sigma3

        self.control.report("Reading")
        circuit = sigma3.read(
            files,
            format=self.options.get("format_name"),
            n=self.options.get("n"),
            output=self.options.get("output"),
            ignore_counts=self.options.get("ignore_counts", False),
            complement=self.options.get("complement", False),
        )
        for warning in circuit.warnings[:20]:
            say("warning: ", warning)
        if circuit.warnings[20:]:
            say("warning: ", f"and {len(circuit.warnings) - 20:,} more")
        return circuit

    def read_circuit(self, files: Sequence[str]) -> "Circuit":
        """With the images that --symmetry adds."""
        circuit = self.read(files)
        if generators := self.options["orbit_under"]:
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

    def list_models(self, models: "Models", option: str = "out", limit: int | None = None) -> None:
        """A stop leaves a part of the list on a stream, and nothing in a file. It says which."""
        from sigma3.enum.api import PartialList
        from sigma3.files import is_stream

        path = self.options.get(option)
        as_json = option == "out" and self.options["as_json"]
        try:
            with models, self.output(option) as output:
                models.write(output, limit, as_json=as_json)
        except PartialList as stop:
            if path is None or path == "-" or is_stream(path):
                raise
            fate = "is left as it was" if os.path.exists(path) else "is not written"
            known = f"{path} {fate}, as the list was unfinished after {stop.written:,} models"
            way_out = stop.cause or "Standard output would have kept them."
            raise Stopped(stop.reason, f"{known}. {way_out}") from None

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
