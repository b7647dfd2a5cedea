"""The kernel on one CNF, with what the MaxSAT solver finds meanwhile."""

import contextlib

from sigma3 import _kernel
from sigma3.circuits.model import Cnf, Model, packed
from sigma3.control import Control
from sigma3.enum import compiled
from sigma3.enum.maxsat import Runner
from sigma3.enum.stopping import a_light_model, stopped_count
from sigma3.errors import Fault, Stopped


class _Overtaken(Exception):
    """The solver has found something that is worth a new start. A stream has no partial result to
    return, so its poll raises this where a count's poll returns True."""


def _narrowed(cnf: Cnf, runner: Runner) -> Cnf:
    return cnf & Cnf(cnf.n, ([literal] for literal in runner.backbone or ()))


def _confirm(cnf: Cnf, runner: Runner, tau: int | None) -> None:
    model = runner.model
    if model is not None and (tau != len(model) or not cnf._holds(frozenset(model))):
        raise Fault("the counter and the MaxSAT solver disagree on τ")


def count(
    cnf: Cnf, start: Model, memory: int, threads: int, control: Control
) -> tuple[int | None, int, bool]:
    """τ, the count, and whether that rests on the solver's backbone. `start` is for a stop."""
    reason, least, room = None, 0, compiled.memory_bytes(memory)

    def give_up() -> bool:
        nonlocal reason
        try:
            control.poll()
        except Stopped as stop:
            reason = stop.reason
        runner.poll()
        return reason is not None or (subject is cnf and bool(runner.backbone))

    with Runner(cnf.n, packed(cnf)) as runner:
        subject = cnf
        while not give_up() or reason is None:
            subject = _narrowed(cnf, runner) if runner.backbone else cnf
            ((tau, found),) = _kernel.count(
                [packed(subject)], True, room, threads, compiled.UNLIMITED, give_up
            )
            if found is not None or tau is None:
                _confirm(cnf, runner, tau)
                return tau, found or 0, subject is not cnf
            least = max(least, tau)
            if subject is not cnf or not runner.backbone:
                break
    model = a_light_model(cnf) if runner.model is None else runner.model
    known = "" if reason else "the search path outgrew its limit"
    raise stopped_count(reason or "limit", known, max(least, runner.least), model, start)


class LightestModels:
    """The kernel's stream. If the solver is first to find a model, that one goes ahead of it."""

    def __init__(self, cnf: Cnf, flipped: Model, most: int, memory: int, control: Control) -> None:
        self._cnf, self._flipped, self._control = cnf, flipped, control
        self._limits = most, compiled.memory_bytes(memory)
        self._runner = runner = Runner(cnf.n, packed(cnf))
        self._first: Model | None = None
        self._line = b""  # Of the first model, until the kernel's stream has come to it.
        self._stream: _kernel.LightestModels | None = None
        self.tau: int | None = None
        try:
            self.tau = self._open(cnf, "model").tau()
        except _Overtaken:
            assert runner.model is not None
            _confirm(cnf, runner, len(runner.model))
            if len(runner.model) <= most:
                self.tau = len(runner.model)
                self._first = tuple(sorted({*runner.model} ^ {*flipped}))
                self._line = f"{' '.join(map(str, self._first))}\n".encode()

    def _open(self, cnf: Cnf, unless: str | None) -> _kernel.LightestModels:
        runner, control, opening = self._runner, self._control, True

        def poll() -> None:
            control.poll()
            runner.poll()
            if opening and unless and getattr(runner, unless):
                raise _Overtaken

        try:
            with compiled.within_memory():
                stream = _kernel.LightestModels(
                    cnf.n, packed(cnf), self._flipped, poll, *self._limits
                )
        except _Overtaken:
            raise
        except BaseException:
            runner.close()
            raise
        opening, self._stream = False, stream
        runner.close()
        return stream

    def _rest(self) -> _kernel.LightestModels:
        if self._stream is None:
            with contextlib.suppress(_Overtaken):
                self._open(self._cnf, "backbone")
            stream = self._stream or self._open(_narrowed(self._cnf, self._runner), None)
            _confirm(self._cnf, self._runner, stream.tau())
        assert self._stream
        return self._stream

    def next_model(self) -> Model | None:
        if not self._line and self._stream:
            return self._stream.next_model()
        text, models = self.next_lines(1)
        return tuple(map(int, text.split())) if models else None

    def next_lines(self, most: int) -> tuple[bytes, int]:
        if self.tau is None:
            return b"", 0
        if self._first is not None:
            self._first = None
            return self._line, 1
        text, models = self._rest().next_lines(most)
        if self._line and (start := (b"\n" + text).find(b"\n" + self._line)) >= 0:
            text, self._line = text[:start] + text[start + len(self._line) :], b""
            return (text, models - 1) if models > 1 else self.next_lines(most)
        return text, models
