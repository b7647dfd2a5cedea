"""Each CNF through Enum: its τ, its count, and whether it accepts a light input.

A first round counts all CNFs with a limit on the steps. Those that it leaves open are asked for τ
alone, and the SAT solver gets what is open after that.
"""

import functools
from collections.abc import Sequence

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.results import CnfCount, Witness, count_on_slice
from sigma3.circuits.model import Circuit
from sigma3.control import Control
from sigma3.enum import compiled
from sigma3.enum.compiled import Weighing

# The first round must end soon however hard the CNFs are: its steps are shared among them.
_FIRST_ROUND_STEPS = 400_000_000
_LEAST_STEPS = 100_000  # Among very many CNFs, each still gets enough for an easy count.
# A CNF also gets enough for one path of the search, which is quadratic in n, up to a limit.
_STEPS_A_SQUARE = 40
_MOST_STEPS_FOR_ONE_PATH = 2_000_000
_SAT_SLICES = 30  # Shared among the open CNFs. The solver is a last try, and is kept short.

# Among many CNFs, reporting each would cost as much as counting it.
_MANY_CNFS = 4096
_CNFS_A_REPORT = 256


class Soundness:
    """What is known of the CNFs so far. It stays true if the work is stopped half way."""

    def __init__(self, circuit: Circuit, t: int, memory: int, jobs: int, control: Control) -> None:
        self._circuit = circuit
        self._t = t
        self._memory = memory
        self._jobs = jobs
        self._control = control
        self._weighings = [Weighing()] * circuit.size
        one_path = min(_MOST_STEPS_FOR_ONE_PATH, _STEPS_A_SQUARE * circuit.n**2)
        self.steps = max(_LEAST_STEPS, one_path, _FIRST_ROUND_STEPS // max(1, circuit.size))
        self.witness: Witness | None = None
        self.by_solver = False

    def _weigh(self, indices: Sequence[int], counting: bool, steps: int) -> None:
        cnfs = [self._circuit.cnfs[index] for index in indices]
        self._control.report("Counting models", 0, len(cnfs))
        finished = compiled.weigh(cnfs, counting, steps, self._memory, self._jobs, self._control)
        for done, (position, weighing) in enumerate(finished, 1):
            index = indices[position]
            if weighing.exact or not self._weighings[index].exact:
                self._weighings[index] = weighing
            if done % _CNFS_A_REPORT == 0 or done == len(cnfs) or len(cnfs) < _MANY_CNFS:
                self._control.report("Counting models", done, len(cnfs))

    def _maybe_light(self) -> list[int]:
        t = self._t
        return [i for i, w in enumerate(self._weighings) if w.least is not None and w.least < t]

    def _find_witness(self) -> None:
        index = next((i for i in self._maybe_light() if self._weighings[i].exact), None)
        if index is not None and (not self.witness or index + 1 != self.witness.cnf):
            model = compiled.a_lightest_model(self._circuit.cnfs[index], self._control)
            self.witness = Witness(model or (), index + 1)

    def establish(self, whatever_it_takes: bool) -> None:
        """τ alone is often far cheaper than a count, and a count matters only where τ = t."""
        last_steps = compiled.UNLIMITED if whatever_it_takes else self.steps
        self._weigh(range(self._circuit.size), counting=True, steps=self.steps)
        self._find_witness()
        without_tau = [i for i, w in enumerate(self._weighings) if not w.exact]
        self._weigh(without_tau, counting=False, steps=last_steps)
        self._find_witness()
        if whatever_it_takes:
            at_threshold = ((i, w) for i, w in enumerate(self._weighings) if w.least == self._t)
            without_count = [i for i, w in at_threshold if w.count is None]
            self._weigh(without_count, counting=True, steps=last_steps)
        if not self.witness:
            self._ask_solver()

    def _ask_solver(self) -> None:
        open_cnfs = self._maybe_light()[:_SAT_SLICES]
        for index in open_cnfs:
            cnf = self._circuit.cnfs[index]
            work = _SAT_SLICES // len(open_cnfs)
            answer = witnesses.light_by_sat(cnf, self._t, work, self._control)
            if isinstance(answer, tuple):
                self.witness = Witness(answer, index + 1)
                return
            if answer:
                self._weighings[index] = Weighing(self._t)
                self.by_solver = True

    @property
    def sound(self) -> bool | None:
        if self.witness:
            return False
        if self._maybe_light():
            return None
        return True

    def counts(self) -> tuple[CnfCount, ...]:
        def summary(w: Weighing) -> CnfCount:
            if not w.exact:
                return CnfCount(None, None, False)
            return CnfCount(w.least, count_on_slice(w.least, w.count, self._t), w.count is not None)

        return tuple(map(functools.cache(summary), self._weighings))
