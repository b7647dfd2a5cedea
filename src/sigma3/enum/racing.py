"""The kernel on one CNF, with what the MaxSAT solver finds meanwhile.

The kernel starts on the CNF as it is. If the solver's backbone comes first, the kernel starts anew
on the CNF that the backbone narrows. If the kernel reaches its limit on one of the two, the other
still has its turn, so who is faster never decides whether there is an answer.

A count that is stopped still gives a range for τ, and a light model.
"""

from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from sigma3 import _kernel
from sigma3.circuits.model import Cnf, Model, literal_count, packed
from sigma3.common import log
from sigma3.common.control import Control
from sigma3.common.errors import Fault, Stopped
from sigma3.enum import compiled
from sigma3.enum.maxsat import Runner

# The user has asked for an end, so what follows must seem to take no time.
_SECONDS_AFTER_A_STOP = 0.3
_MOST_LITERALS_AFTER_A_STOP = 300_000


def _any_model(cnf: Cnf) -> set[int] | None:
    """Its true variables. With few negations, all that occur positively often make a model."""
    true = {literal for clause in cnf.clauses for literal in clause if literal > 0}
    if cnf._holds(frozenset(true)):
        return true
    from sigma3.enum.solver import Solver

    try:
        with Solver(cnf.clauses, Control(timeout=_SECONDS_AFTER_A_STOP)) as solver:
            return set(solver.ones(cnf.n)) if solver.solve() else None
    except Stopped:
        return None


def a_light_model(cnf: Cnf) -> Model | None:
    """Any model, from which 1s are then dropped one by one, the rarest variables first."""
    if literal_count([cnf]) > _MOST_LITERALS_AFTER_A_STOP:
        return None
    true = _any_model(cnf)
    if true is None:
        return None
    clauses_with: dict[int, list[int]] = {}
    for index, clause in enumerate(cnf.clauses):
        for literal in set(clause):
            clauses_with.setdefault(literal, []).append(index)
    holding = (literal for literal in clauses_with if (literal > 0) == (abs(literal) in true))
    support = Counter(index for literal in holding for index in clauses_with[literal])
    for variable in sorted(true, key=lambda v: (len(clauses_with.get(v, ())), v)):
        if all(support[index] > 1 for index in clauses_with.get(variable, ())):
            true.remove(variable)
            support.subtract(clauses_with.get(variable, ()))
            support.update(clauses_with.get(-variable, ()))
    return tuple(sorted(true))


def stopped_count(
    reason: str, known: str, least: int, model: Model | None, start: Model
) -> Stopped:
    """τ is at least `least`, and at most the weight of `model`, which is as seen from `start`."""
    most = None if model is None else len(model)
    if most is None:
        tau = f"τ ≥ {least}"
    elif least == most:
        tau = f"τ = {most}"
    else:
        tau = f"{least} ≤ τ ≤ {most}"
    stopped = Stopped(reason, f"{tau}, and {known}" if known else tau)
    stopped.tau_range = least, most
    stopped.model = None if model is None else tuple(sorted({*model} ^ {*start}))
    return stopped


Result = TypeVar("Result")
Attempt = Callable[[Cnf, Callable[[], bool]], Result | None]
"""The kernel's work on a CNF. It ends with None at its limit, or once its poll returns True."""


class _Race:
    def __init__(self, cnf: Cnf, control: Control) -> None:
        self.cnf = cnf
        self.runner = Runner(cnf)
        self.narrowed = False  # The result rests on the backbone.
        self._control = control
        self._too_deep = False  # The kernel has reached its limit on the CNF as it is.

    def has_model(self) -> bool:
        return self.runner.model is not None

    def has_backbone(self) -> bool:
        return bool(self.runner.backbone)

    def _run(self, attempt: Attempt[Result], cnf: Cnf, until: Callable[[], bool]) -> Result | None:
        """A stop ends the kernel as `until` does, so that it still hands over what it knows."""
        stops: list[Stopped] = []
        ended = False

        def poll() -> bool:
            if ended:  # A stream keeps its poll, and calls it while it lists the models.
                self._control.poll()
                return False
            try:
                self._control.poll()
            except Stopped as stop:
                stops.append(stop)
            self.runner.poll()
            return bool(stops) or until()

        self._control.poll()
        result = attempt(cnf, poll)
        ended = True
        if result is None and stops:
            raise stops[0]
        return result

    def before(self, enough: Callable[[], bool], attempt: Attempt[Result]) -> Result | None:
        """The kernel's result, unless the solver is first to have found `enough`.

        Raises `Stopped` if neither gets there.
        """
        if not (self._too_deep or enough()):
            result = self._run(attempt, self.cnf, until=enough)
            if result is not None:
                return result
            self._too_deep = not enough()
        self.runner.wait_until(enough, self._control.poll)
        if not enough():
            raise compiled.path_limit()
        return None

    def to_the_end(self, attempt: Attempt[Result]) -> Result:
        result = self.before(self.has_backbone, attempt)
        if result is None:
            log.info("the search starts anew, with the variables that MaxSAT has fixed")
            units = Cnf(self.cnf.n, ([literal] for literal in self.runner.backbone or ()))
            result = self._run(attempt, self.cnf & units, until=lambda: False)
            self.narrowed = result is not None
        if result is None and not self._too_deep:
            result = self._run(attempt, self.cnf, until=lambda: False)
        if result is None:
            raise compiled.path_limit()
        return result


def _confirm(cnf: Cnf, runner: Runner, tau: int | None) -> None:
    model = runner.model
    if model is not None and (tau != len(model) or not cnf._holds(frozenset(model))):
        raise Fault("the counter and the MaxSAT solver disagree on τ")


def count(
    cnf: Cnf, start: Model, memory: int, threads: int, control: Control
) -> tuple[int | None, int, bool]:
    """τ, the count, and whether that rests on the solver's backbone. `start` is for a stop."""
    room = compiled.memory_bytes(memory)
    least = 0

    def attempt(subject: Cnf, poll: Callable[[], bool]) -> tuple[int | None, int] | None:
        nonlocal least
        ((tau, found),) = _kernel.count(
            [packed(subject)], True, room, threads, compiled.UNLIMITED, poll
        )
        if found is None and tau is not None:
            least = max(least, tau)
            return None
        return tau, found or 0

    race = _Race(cnf, control)
    try:
        with race.runner:
            tau, found = race.to_the_end(attempt)
    except Stopped as stop:
        model = race.runner.model if race.has_model() else a_light_model(cnf)
        least = max(least, race.runner.least)
        raise stopped_count(stop.reason, stop.known, least, model, start) from None
    _confirm(cnf, race.runner, tau)
    return tau, found, race.narrowed


class LightestModels:
    """The kernel's stream. If the solver is first to find a model, that one goes ahead of it."""

    def __init__(self, cnf: Cnf, flipped: Model, most: int, memory: int, control: Control) -> None:
        self._flipped = flipped
        self._most = most
        self._room = compiled.memory_bytes(memory)
        self._race = _Race(cnf, control)
        self._ahead = b""  # The line of the solver's model, until it is given out.
        self._given = b""  # The same line, until the kernel's stream has come to it.
        try:
            self._stream = self._race.before(self._race.has_model, self._opened)
            self.tau = self._stream.tau() if self._stream else self._take_the_solvers_model()
        except BaseException:
            self.close()
            raise
        if not self._ahead:
            self.close()

    def close(self) -> None:
        """Ends the solver's process."""
        self._race.runner.close()

    def _opened(self, cnf: Cnf, poll: Callable[[], bool]) -> _kernel.LightestModels | None:
        try:
            return _kernel.LightestModels(
                cnf.n, packed(cnf), self._flipped, poll, self._most, self._room
            )
        except MemoryError:
            return None

    def _take_the_solvers_model(self) -> int | None:
        """Returns τ, or None if the model is heavier than those wanted."""
        model = self._race.runner.model or ()
        _confirm(self._race.cnf, self._race.runner, len(model))
        if len(model) > self._most:
            return None
        ones = sorted(set(model).symmetric_difference(self._flipped))
        self._ahead = f"{' '.join(map(str, ones))}\n".encode()
        return len(model)

    def _rest(self) -> _kernel.LightestModels:
        if self._stream is None:
            with self._race.runner:
                self._stream = self._race.to_the_end(self._opened)
            _confirm(self._race.cnf, self._race.runner, self._stream.tau())
        return self._stream

    def next_model(self) -> Model | None:
        if self._stream and not self._given:
            return self._stream.next_model()
        text, models = self.next_lines(1)
        return tuple(map(int, text.split())) if models else None

    def next_lines(self, most: int) -> tuple[bytes, int]:
        if self.tau is None:
            return b"", 0
        if self._ahead:
            self._given = self._ahead
            self._ahead = b""
            return self._given, 1
        text, models = self._rest().next_lines(most)
        start = (b"\n" + text).find(b"\n" + self._given) if self._given else -1
        if start < 0:
            return text, models
        text = text[:start] + text[start + len(self._given) :]
        self._given = b""
        return (text, models - 1) if models > 1 else self.next_lines(most)
