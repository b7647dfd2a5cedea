"""Each CNF through Enum: its τ, its count, and whether it accepts a light input."""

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
_LEAST_STEPS = 100_000
_MOST_LEAST_STEPS, _STEPS_A_SQUARE = 2_000_000, 40  # One path of the search is quadratic in n.
_SAT_SLICES = 30


class Soundness:
    """What is known of the CNFs so far. It stays true if the work is stopped half way."""

    def __init__(self, circuit: Circuit, t: int, memory: int, jobs: int, control: Control) -> None:
        self._circuit, self._t = circuit, t
        self._memory, self._jobs, self._control = memory, jobs, control
        self._weighings = [Weighing()] * circuit.size
        one_path = min(_MOST_LEAST_STEPS, _STEPS_A_SQUARE * circuit.n**2)
        self.steps = max(_LEAST_STEPS, one_path, _FIRST_ROUND_STEPS // max(1, circuit.size))
        self.witness: Witness | None = None
        self.by_solver = False

    def _weigh(self, indices: Sequence[int], counting: bool, steps: int) -> None:
        cnfs = [self._circuit.cnfs[index] for index in indices]
        self._control.report("Counting models", 0, len(cnfs))
        finished = compiled.weigh(cnfs, counting, steps, self._memory, self._jobs, self._control)
        for done, (position, weighing) in enumerate(finished, 1):
            if weighing.exact or not self._weighings[indices[position]].exact:
                self._weighings[indices[position]] = weighing
            if done % 256 == 0 or done == len(cnfs) or len(cnfs) < 4096:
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
        self._weigh(range(self._circuit.size), True, self.steps)
        self._find_witness()
        self._weigh([i for i, w in enumerate(self._weighings) if not w.exact], False, last_steps)
        self._find_witness()
        if whatever_it_takes:
            at_threshold = ((i, w) for i, w in enumerate(self._weighings) if w.least == self._t)
            self._weigh([i for i, w in at_threshold if w.count is None], True, last_steps)
        if not self.witness:
            self._ask_solver()

    def _ask_solver(self) -> None:
        open_cnfs = self._maybe_light()[:_SAT_SLICES]
        for index in open_cnfs:
            cnf, work = self._circuit.cnfs[index], _SAT_SLICES // len(open_cnfs)
            answer = witnesses.light_by_sat(cnf, self._t, work, self._control)
            if isinstance(answer, tuple):
                self.witness = Witness(answer, index + 1)
                return
            if answer:
                self._weighings[index], self.by_solver = Weighing(self._t), True

    @property
    def sound(self) -> bool | None:
        return False if self.witness else None if self._maybe_light() else True

    def counts(self) -> tuple[CnfCount, ...]:
        def summary(w: Weighing) -> CnfCount:
            if not w.exact:
                return CnfCount(None, None, False)
            return CnfCount(w.least, count_on_slice(w.least, w.count, self._t), w.count is not None)

        return tuple(map(functools.cache(summary), self._weighings))
