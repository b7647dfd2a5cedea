"""τ by core-guided MaxSAT, as a second runner beside the kernel.

On a sparse formula too wide for tables, PySAT's RC2 often finds τ long before the search does. It
then also finds the backbone: the literals that all lightest models share. With those as unit
clauses, the formula has the same lightest models and is far narrower.

RC2 runs in a process of its own, so that it can be killed.
"""

import queue
import threading
import time
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Self

from sigma3.circuits.model import Cnf, Model, packed, unpacked
from sigma3.common import log

if TYPE_CHECKING:
    from sigma3.common.children import Child

_HEAD_START_SECONDS = 0.25  # Most counts end sooner than another Python can start.
# RC2 wins only on sparse formulas that are too wide for tables, and it reads large ones slowly.
_MOST_CLAUSES_PER_VARIABLE = 6
_FEWEST_VARIABLES = 80
_MOST_BYTES = 4 << 20
# What is used of RC2 beyond its documented interface.
_RC2_INTERNALS = ("process_core", "cost", "sels", "sums", "oracle")

Finding = tuple[str, tuple[int, ...]]
"""("least", (a bound on τ,)), ("model", its true variables) or ("backbone", its literals)."""


class Runner:
    """`poll` starts RC2 once the kernel has had its head start, and collects what it has found."""

    def __init__(self, cnf: Cnf) -> None:
        self.least = 0  # No model is lighter.
        self.model: Model | None = None  # A lightest one.
        self.backbone: tuple[int, ...] | None = None
        self._cnf = cnf
        self._child: Child | None = None
        self._start_at: float | None = time.monotonic() + _HEAD_START_SECONDS

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._start_at = None
        if self._child:
            self._child.close()
            self._child = None

    def poll(self) -> None:
        if self._start_at is not None and time.monotonic() >= self._start_at:
            self._start()
        self._collect(wait=False)

    def wait_until(self, enough: Callable[[], bool], poll: Callable[[], None]) -> None:
        """Lets RC2 run by itself, until it has found enough or has ended."""
        if self._start_at is not None:
            self._start()
        while self._child and not enough():
            poll()
            self._collect(wait=True)

    def _suits(self) -> bool:
        literals = packed(self._cnf)
        if self._cnf.n < _FEWEST_VARIABLES or len(literals) > _MOST_BYTES:
            return False
        return array("i", literals).count(0) <= _MOST_CLAUSES_PER_VARIABLE * self._cnf.n

    def _start(self) -> None:
        self._start_at = None
        if not self._suits():
            return
        from sigma3.common.children import Child, NoChild

        log.info("MaxSAT starts: the formula is large and sparse, and the search has no answer yet")
        try:
            self._child = Child(find_by_rc2, packed(self._cnf))
        except NoChild as failure:
            self._give_up(failure)

    def _collect(self, wait: bool) -> None:
        if not self._child:
            return
        from sigma3.common.children import ChildFailed, NoChild

        try:
            for finding in self._child.arrived(wait):
                self._take(finding)
        except (NoChild, ChildFailed) as failure:
            self._give_up(failure)
        if self._child and self._child.finished:
            self.close()

    def _take(self, finding: Finding) -> None:
        kind, numbers = finding
        if kind == "least":
            (self.least,) = numbers
        elif kind == "model":
            log.info("MaxSAT has found a lightest model, of weight %d", len(numbers))
            self.model = numbers
        else:
            log.info("MaxSAT has fixed %d variables", len(numbers))
            self.backbone = numbers

    def _give_up(self, failure: Exception) -> None:
        log.warning("the search goes on without MaxSAT: %s", failure)
        self.close()


def _solver_for(clauses: Sequence[Sequence[int]], used: set[int]) -> Any:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    for clause in clauses:
        formula.append(list(clause))
    for variable in sorted(used):
        formula.append([-variable], weight=1)
    rc2 = RC2(formula, adapt=True)
    if missing := [name for name in _RC2_INTERNALS if not hasattr(rc2, name)]:
        raise NotImplementedError(f"this PySAT's RC2 has no {', '.join(missing)}")
    return rc2


def _costs(rc2: Any, models: list[Any]) -> Iterator[int]:
    """Solves, and yields RC2's lower bound after each core. The result is put into `models`."""
    costs: queue.SimpleQueue[int | None] = queue.SimpleQueue()
    process_core = rc2.process_core

    def process_and_report() -> None:
        process_core()
        costs.put(rc2.cost)

    def solve() -> None:
        try:
            models.append(rc2.compute(expect_interrupt=True))  # This releases the GIL.
        finally:
            costs.put(None)

    rc2.process_core = process_and_report
    threading.Thread(target=solve, daemon=True).start()
    yield from iter(costs.get, None)


def _backbone(rc2: Any, common: set[int]) -> tuple[int, ...]:
    """Those of a lightest model's literals that no other lightest model contradicts."""
    # Under its last assumptions, the solver's models are exactly the lightest ones.
    for assumption in rc2.sels + rc2.sums:
        rc2.oracle.add_clause([assumption])
    for literal in sorted(common):
        if literal not in common:
            continue
        rc2.oracle.set_phases([-other for other in common])
        if rc2.oracle.solve([-literal]):
            common.intersection_update(rc2.oracle.get_model())
        else:
            rc2.oracle.add_clause([literal])
    return tuple(sorted(common))


def find_by_rc2(literals: bytes) -> Iterator[Finding]:
    clauses = list(unpacked([literals]))
    used = {abs(literal) for clause in clauses for literal in clause}
    with _solver_for(clauses, used) as rc2:
        models: list[Any] = []
        for cost in _costs(rc2, models):
            yield "least", (cost,)
        (model,) = models
        if model is None:
            return
        common = {literal for literal in model if abs(literal) in used}
        ones = tuple(sorted(literal for literal in common if literal > 0))
        yield "least", (len(ones),)
        yield "model", ones
        yield "backbone", _backbone(rc2, common)
