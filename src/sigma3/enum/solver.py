"""CaDiCaL, made stoppable.

It has no `interrupt`, so it runs in slices of a few conflicts with a poll between them. In the
main thread PySAT would swap in its own handler for Ctrl-C, so the slices run in another.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Self

from sigma3.circuits.model import Model
from sigma3.circuits.queries import NoModel
from sigma3.common.control import Control

_SLICE_WORK = 30_000_000  # Conflicts times clauses in one slice, about a tenth of a second.
# Shorter slices answer a stop sooner, but each one restarts the search.
_FEWEST_CONFLICTS = 100
_MOST_CONFLICTS = 2000
_CLAUSES_PER_POLL = 4096  # Adding millions of clauses takes long enough to need stopping too.


class Solver:
    def __init__(self, clauses: Iterable[Sequence[int]], control: Control) -> None:
        from pysat.solvers import Cadical195

        self._solver = Cadical195()
        self._control = control
        self._clauses = 0
        self._thread = ThreadPoolExecutor(1)
        self.add_all(clauses)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()
        self._solver.delete()

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)
        self._clauses += 1
        if self._clauses % _CLAUSES_PER_POLL == 0:
            self._control.poll()

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        for clause in clauses:
            self.add(clause)

    def solve(self, assumptions: Sequence[int] = (), work: float = float("inf")) -> bool | None:
        """None once `work`, counted in slices, is spent."""
        conflicts = max(_FEWEST_CONFLICTS, min(_MOST_CONFLICTS, _SLICE_WORK // (self._clauses + 1)))
        while work > 0:
            self._control.poll()
            self._solver.conf_budget(conflicts)
            running = self._thread.submit(self._solver.solve_limited, assumptions)
            answer: bool | None = running.result()
            if answer is not None:
                return answer
            work -= 1
        return None

    def model(self, n: int, work: float) -> Model | NoModel:
        answer = self.solve(work=work)
        if answer is None:
            return NoModel.GAVE_UP
        return self.ones(n) if answer else NoModel.NONE_EXISTS

    @property
    def conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def ones(self, n: int) -> Model:
        """The true variables up to n in the last model."""
        return tuple(literal for literal in self._solver.get_model()[:n] if literal > 0)
