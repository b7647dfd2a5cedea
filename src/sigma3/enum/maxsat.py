"""τ by core-guided MaxSAT, as a second runner beside the kernel.

On a sparse formula too wide for tables, PySAT's RC2 often finds τ long before the search does. It
then also finds the backbone: the literals that all lightest models share. With those as unit
clauses, the formula has the same lightest models and is far narrower.

RC2 runs in a process of its own, so that it can be killed. That process runs this file by itself,
and prints a line for each finding.
"""

import os
import sys
import threading
import time
from array import array
from collections.abc import Iterable
from typing import Any, Self

_HEAD_START_SECONDS = 0.25
_MOST_CLAUSES_A_VARIABLE, _FEWEST_VARIABLES, _MOST_BYTES = 6, 80, 4 << 20


class Runner:
    """`poll` starts RC2 once the kernel has had its head start, and collects what it has found."""

    def __init__(self, n: int, packed: bytes) -> None:
        self.least = 0  # No model is lighter.
        self.model: tuple[int, ...] | None = None  # A lightest one.
        self.backbone: tuple[int, ...] | None = None
        self._n, self._packed, self._unread = n, packed, b""
        self._process: Any = None
        suited = n >= _FEWEST_VARIABLES and len(packed) <= _MOST_BYTES
        self._due = time.monotonic() + _HEAD_START_SECONDS if suited else float("inf")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._due = float("inf")
        if process := self._process:
            self._process = None
            with process:
                process.kill()

    __del__ = close

    def _start(self) -> None:
        import subprocess
        import tempfile

        self._due = float("inf")
        if array("i", self._packed).count(0) > _MOST_CLAUSES_A_VARIABLE * self._n:
            return
        with tempfile.TemporaryFile() as given:
            given.write(self._packed)
            given.seek(0)
            line = [sys.executable, "-P", __file__, str(os.getpid())]
            streams = {"stdin": given, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
            self._process = subprocess.Popen(line, bufsize=0, **streams)  # type: ignore[call-overload]
        os.set_blocking(self._process.stdout.fileno(), False)

    def poll(self) -> None:
        if time.monotonic() > self._due:
            try:
                self._start()
            except OSError:  # The kernel finds the same without it.
                return
        while self._process and (data := self._process.stdout.read(1 << 20)):
            *lines, self._unread = (self._unread + data).split(b"\n")
            for word, *numbers in map(bytes.split, lines):
                if word == b"least":
                    self.least = int(numbers[0])
                elif word == b"model":
                    self.model = tuple(map(int, numbers))
                elif word == b"backbone":
                    self.backbone = tuple(map(int, numbers))


def _say(word: str, numbers: Iterable[int]) -> None:
    print(word, *numbers, flush=True)


def _solve(literals: Iterable[int]) -> None:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    class Reporting(RC2):  # type: ignore[misc]
        def process_core(self) -> None:
            super().process_core()
            _say("least", [self.cost])

    formula, clause = WCNF(), list[int]()
    for literal in literals:
        if literal:
            clause.append(literal)
        else:
            formula.append(clause)
            clause = []
    used = {abs(literal) for hard in formula.hard for literal in hard}
    for variable in sorted(used):
        formula.append([-variable], weight=1)
    with Reporting(formula, adapt=True) as rc2:
        # Expecting an interrupt releases the interpreter's lock, for `_end_with`.
        if (model := rc2.compute(expect_interrupt=True)) is None:
            return
        common = {literal for literal in model if abs(literal) in used}
        ones = sorted(literal for literal in common if literal > 0)
        _say("least", [len(ones)])
        _say("model", ones)
        # Under its last assumptions, the solver's models are exactly the lightest ones.
        for assumption in rc2.sels + rc2.sums:
            rc2.oracle.add_clause([assumption])
        for literal in sorted(common):
            if literal not in common:
                continue
            rc2.oracle.set_phases([-other for other in common])
            answer = rc2.oracle.solve_limited([-literal], expect_interrupt=True)
            if answer is None:
                return
            if answer:
                common.intersection_update(rc2.oracle.get_model())
            else:
                rc2.oracle.add_clause([literal])
        _say("backbone", sorted(common))


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with, args=[int(sys.argv[1])], daemon=True).start()
    _solve(array("i", sys.stdin.buffer.read()))
