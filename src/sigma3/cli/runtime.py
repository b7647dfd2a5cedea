"""What every command shares: signals, time limits, output, and the exit codes."""

import contextlib
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO

from sigma3.cli.progress import hide_progress, say, show_progress
from sigma3.common.errors import InputError, Stopped

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit
    from sigma3.enum.api import Models
    from sigma3.reports.model import Document

DONE = 0
NO = 1
BAD_INPUT = 2
UNDECIDED = 3
FAULT = 4
INTERRUPTED = 130

# Work that polls stops by itself and keeps its partial result. Other work gets this long.
_GRACE_SECONDS = 0.3
_LONGEST_TIMER = 10**8  # Seconds. Some systems refuse a longer one.
# A closed terminal, a limit on processor time, and the warnings that batch systems send.
_OTHER_ENDINGS = signal.SIGHUP, signal.SIGXCPU, signal.SIGUSR1, signal.SIGUSR2


def exit_code_for(reason: str | None, otherwise: int) -> int:
    return INTERRUPTED if reason == "interrupted" else otherwise


def prepare_report(path: str | None, chart: str | None) -> None:
    """Refuses, before the work, a report that cannot be made."""
    if not path:
        if chart:
            raise InputError("--chart chooses what --report writes: add --report FILE.svg or .pdf")
        return
    from sigma3.cli.logs import silence_libraries
    from sigma3.reports.documents import report_suffix

    report_suffix(path, chart)
    silence_libraries()


def _require_files(options: dict[str, Any]) -> None:
    """Refuses - for the outputs that cannot share standard output with the report."""
    for option in ("certificate", "checkpoint"):
        if options.get(option) == "-":
            remedy = "give a name"
            if option == "certificate":
                remedy += ", or /dev/stdout with -o for the report"
            raise InputError(f"--{option} takes a file, and - is none: {remedy}")


class Run:
    """One command's options, with the control that signals and `--timeout` act on."""

    def __init__(self, options: dict[str, Any], inputs: Sequence[str] = ()) -> None:
        from sigma3.common.control import Control

        self.options = options
        self.control = Control(options.get("timeout"), self._on_progress)
        self._forecast: Callable[[str, int, int | None], None] | None = None
        self._paths = list(inputs)
        self._warnings: list[str] = []  # Of the readers.
        self._interrupted_at: float | None = None
        self._catch_signals(options.get("timeout"))
        _require_files(options)
        self.will_write(options.get("out"))

    def _on_progress(self, stage: str, done: int, total: int | None) -> None:
        show_progress(stage, done, total)
        if self._forecast:
            self._forecast(stage, done, total)

    def forecast_long_stages(self) -> None:
        """A note with an estimate, which unlike the progress line also reaches a log."""
        from sigma3.certificates.checker import Forecast

        self._forecast = Forecast(lambda sentence: say("note: ", sentence))

    def _catch_signals(self, timeout: float | None) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._on_interrupt)
        for number in _OTHER_ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:  # `nohup` has SIGHUP ignored.
                signal.signal(number, self._on_interrupt)
        signal.signal(signal.SIGALRM, self._on_alarm)
        if timeout is not None and timeout < _LONGEST_TIMER:
            signal.setitimer(signal.ITIMER_REAL, timeout + _GRACE_SECONDS)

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

    def passing(self, *names: str) -> dict[str, Any]:
        """The keyword arguments of a library call: these options, and the control."""
        return {name: self.options[name] for name in names} | {"control": self.control}

    def will_write(self, *paths: str | None) -> None:
        """Refuses, before the work, a path that is an input, another output, or unwritable."""
        for path in paths:
            if path is not None and path != "-":
                from sigma3.circuits.formats.reading import files_of
                from sigma3.common.files import require_writable

                require_writable(path, [file for known in self._paths for file in files_of(known)])
                self._paths.append(path)

    def read(self, files: Sequence[str]) -> "Circuit":
        import sigma3
        from sigma3.reports.wording.phrases import first_warnings

        self.control.report("Reading")
        circuit = sigma3.read(
            files,
            format=self.options.get("format_name"),
            n=self.options.get("n"),
            output=self.options.get("output"),
            ignore_counts=self.options.get("ignore_counts", False),
            complement=self.options.get("complement", False),
        )
        self._warnings += circuit.warnings
        for warning in first_warnings(circuit.warnings):
            say("warning: ", warning)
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
            from sigma3.reports.wording.phrases import inferred_note

            say("note: ", inferred_note(circuit))

    @contextlib.contextmanager
    def output(self, option: str = "out") -> Iterator[BinaryIO]:
        """An option's file, or standard output. A reader that has gone ends the block quietly."""
        path = self.options.get(option)
        try:
            if path is not None and path != "-":
                from sigma3.common.files import atomic_output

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
                cause = f"cannot be written: {error.strerror}"
                raise InputError(cause, "standard output") from None

    def list_models(self, models: "Models", option: str = "out", limit: int | None = None) -> None:
        """A stop leaves a part of the list on a stream, and nothing in a file. It says which."""
        from sigma3.common.files import is_stream
        from sigma3.enum.api import PartialList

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

    def _width(self) -> int | None:
        """That of the terminal, or COLUMNS if that is set. None where lines are not wrapped."""
        on_screen = self.options.get("out") in (None, "-") and sys.stdout and sys.stdout.isatty()
        if not on_screen and "COLUMNS" not in os.environ:
            return None
        import shutil

        return shutil.get_terminal_size().columns

    def tell(self, report: "Document | str") -> None:
        """A report for people to read. Each line of a string is a paragraph."""
        from sigma3.reports.rendering.text import as_paragraphs, as_text

        if isinstance(report, str):
            self.emit(as_paragraphs(report, self._width()))
        else:
            self.emit(as_text(report, self._width()))

    def emit(self, result: object) -> None:
        """Text as it is, anything else as JSON. An object gets the readers' warnings, if any."""
        if isinstance(result, dict) and self._warnings:
            result = result | {"warnings": self._warnings}
        if not isinstance(result, str):
            import json

            result = json.dumps(result)
        with self.output() as file:
            file.write(result.rstrip("\n").encode(errors="backslashreplace") + b"\n")
