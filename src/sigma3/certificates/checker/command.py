"""The command line, and the same for a program that imports this file."""

import argparse
import gc
import signal
import sys
import time

from .claims import establish
from .effort import MEGABYTE, Effort, Forecast, Progress, ignore_progress, resident_bytes
from .envelope import read_certificate
from .loading import load
from .machine import usable_cores, usable_memory
from .refusals import Invalid, NotACertificate, Unfinished
from .sentences import findings_in

SECONDS_BETWEEN_UPDATES = 0.2
LONGEST_TIMER = 10**8  # Seconds. The system refuses far longer ones.
CLEAR_THE_LINE = "\r\x1b[K"


def verify(document: object, progress: Progress = ignore_progress, jobs: int = 1) -> list[str]:
    """What a certificate's JSON establishes, in sentences. Otherwise it raises a refusal."""
    return findings_in(establish(read_certificate(document), Effort(progress, jobs)))


class ProgressLine:
    """A percentage on a terminal, and anywhere an estimate for each long stage."""

    def __init__(self) -> None:
        self._forecast = Forecast(self.say)
        self._on_a_terminal = sys.stderr.isatty()
        self._next_update = time.monotonic() + SECONDS_BETWEEN_UPDATES

    def __call__(self, stage: str, done: int, total: int) -> None:
        self._forecast(stage, done, total)
        if self._on_a_terminal and time.monotonic() > self._next_update:
            self._next_update = time.monotonic() + SECONDS_BETWEEN_UPDATES
            line = f"{CLEAR_THE_LINE}{stage}: {100 * done // max(1, total)}%"
            print(line, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._on_a_terminal:
            print(CLEAR_THE_LINE, end="", file=sys.stderr, flush=True)

    def say(self, sentence: str) -> None:
        self.clear()
        print(sentence, file=sys.stderr)


def positive_int(text: str) -> int:
    if int(text) <= 0:
        raise ValueError(text)
    return int(text)


def positive_seconds(text: str) -> float:
    if not float(text) > 0:
        raise ValueError(text)
    return min(float(text), LONGEST_TIMER)


def options_in(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Verifies a sigma3 certificate.")
    parser.add_argument("certificate", help="a file, plain or compressed, or - for standard input")
    parser.add_argument("--jobs", type=positive_int, metavar="N", help="threads for coverage")
    parser.add_argument("--memory", type=positive_int, metavar="MB", help="stop at this much")
    parser.add_argument("--timeout", type=positive_seconds, metavar="SECONDS", help="stop then")
    return parser.parse_args(arguments)


def out_of_time(*_: object) -> None:
    raise Unfinished("the time is up")


def findings_for(options: argparse.Namespace) -> list[str]:
    memory = usable_memory() - resident_bytes()
    if options.memory:
        memory = min(memory, options.memory * MEGABYTE)
    line = ProgressLine()
    effort = Effort(line, options.jobs or usable_cores(), memory)
    if options.timeout:  # A signal also stops Python's arithmetic on a huge integer.
        signal.signal(signal.SIGALRM, out_of_time)
        signal.setitimer(signal.ITIMER_REAL, options.timeout)
    gc.disable()  # The checker makes millions of objects, and no cycles to look for.
    try:
        with effort.in_force():
            certificate = read_certificate(load(options.certificate, effort))
        return findings_in(establish(certificate, effort))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        gc.enable()
        line.clear()


def main(arguments: list[str]) -> int:
    options = options_in(arguments)
    try:
        findings = findings_for(options)
        print("The certificate is valid.", *findings, sep="\n")
    except Invalid as refusal:
        print(f"The certificate is NOT valid: {refusal}.")
        return 1
    except NotACertificate as refusal:
        print(f"{options.certificate} is no certificate: {refusal}.", file=sys.stderr)
        return 2
    except (Unfinished, MemoryError) as limit:
        cause = str(limit) or "the memory has run out"
        print(f"The checker stopped, so nothing is established: {cause}.", file=sys.stderr)
        return 3
    except Exception as error:
        print(f"The checker failed, so nothing is established: {error!r}", file=sys.stderr)
        return 4
    return 0
