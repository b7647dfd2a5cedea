"""The proofs of τ and the count.

Each CNF is cut into components. The counter weighs them, which shows how far each one's proof has
to go. Then the kernel's search runs once more on each, and writes down a step for all that it does.

The first steps, which are propagation, `zero` and `split`, are taken with the checker's own
functions. So equal components of different CNFs get one number, and later one proof.
"""

import contextlib
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sigma3 import _kernel
from sigma3.certificates import checker
from sigma3.certificates.checker import Formula, Value
from sigma3.certificates.envelope import as_json, json_list
from sigma3.circuits.model import Cnf, packed
from sigma3.common.control import Control
from sigma3.common.errors import Stopped
from sigma3.enum import compiled

_CNFS_PER_INDEX = 1000  # Then a new index starts, since one would grow without end.
# The kernel's steps for one component, in rounds, so that easy components are not held up by hard
# ones. A search of more than the last figure would not fit a certificate.
_EFFORTS = (10**6, 5 * 10**7, 2 * 10**9)
_BYTES_PER_NUMBER = 5  # In a proof's text, on average.


class Cut(NamedTuple):
    """What those steps leave of a CNF that propagation does not refute."""

    cost: int  # Of the propagation.
    unhelpful: list[int]  # The variables that `zero` then drops.
    parts: list[int]  # The numbers of the components.


def _drop_unhelpful(formula: Formula, index: checker.Index) -> tuple[list[int], Formula]:
    """The variables for the rule `zero`, in an order that it accepts, and what they leave."""
    left = index.working_copy(formula)
    uses = Counter(literal for clause in formula for literal in clause)
    dropped = sorted(-literal for literal in uses if literal < 0 and -literal not in uses)
    for variable in dropped:  # The list grows as it is read.
        met = left & index.holding[-variable]
        left -= met
        freed = [literal for clause in met for literal in clause if literal > 0]
        uses.subtract(freed)
        dropped += sorted({other for other in freed if not uses[other] and -other in uses})
    return dropped, frozenset(left)


def cut_up(formulas: Sequence[Formula], control: Control) -> tuple[list[Cut | None], list[Cnf]]:
    """Each formula's cut, or None if propagation refutes it; and the distinct components."""
    numbers: dict[Formula, int] = {}  # By the renumbered component.
    seen: dict[Formula, int] = {}  # By the component as it stands, which spares renumbering it.

    def number_of(part: Formula) -> int:
        if part not in seen:
            seen[part] = numbers.setdefault(checker.renumbered(part), len(numbers))
        return seen[part]

    cuts: list[Cut | None] = []
    for done, formula in enumerate(formulas):
        control.report("Writing the proof", done, len(formulas))
        if done % _CNFS_PER_INDEX == 0:
            index = checker.Index()
        cost, rest = index.propagate_units(formula)
        if rest == checker.FALSE:
            cuts.append(None)
            continue
        unhelpful, rest = _drop_unhelpful(rest, index)
        cuts.append(Cut(cost, unhelpful, [number_of(part) for part in index.components(rest)]))
    parts = [Cnf(len(checker.variables_of(part)), sorted(map(sorted, part))) for part in numbers]
    return cuts, parts


class TooLong(Stopped):
    def __init__(self) -> None:
        limit = f"over {checker.MAX_STEPS:,} steps, or bags too large for the checker"
        super().__init__("limit", f"its proof would need {limit}")


class Goal(NamedTuple):
    """What a CNF's proof must show: τ and the count, or only that τ is at least some weight."""

    with_the_count: bool
    tau_at_least: int = 0


THE_COUNT = Goal(with_the_count=True)


class _Targets:
    """What each component's proof must show. CNFs that share it may ask for different things."""

    def __init__(self, parts: int) -> None:
        self._settled_below = [0] * parts  # The proof accounts for every model lighter than this.
        self._refuted: set[int] = set()  # The proof shows that there is no model.

    def settle_below(self, part: int, weight: int) -> None:
        self._settled_below[part] = max(self._settled_below[part], weight)

    def refute(self, part: int) -> None:
        self._refuted.add(part)

    def budgets(self) -> list[int | None]:
        """As the kernel takes them: the heaviest models to follow, or None for all."""
        return [
            None if part in self._refuted else weight - 1
            for part, weight in enumerate(self._settled_below)
        ]


class Prover:
    """The evidence for some CNFs, with a root for each."""

    def __init__(self, formulas: Sequence[Formula], memory: int, jobs: int, control: Control):
        self._memory = memory
        self._jobs = jobs
        self._control = control
        self._cuts, self._parts = cut_up(formulas, control)
        self._weighings = [compiled.Weighing()] * len(self._parts)

    def value(self, number: int) -> Value:
        """What the kernel has found for this CNF."""
        cut = self._cuts[number]
        if cut is None:
            return checker.NO_MODEL
        parts = [self._value_of_part(part) for part in cut.parts]
        return checker.together(parts).heavier_by(cut.cost)

    def _value_of_part(self, part: int) -> Value:
        weighing = self._weighings[part]
        return checker.NO_MODEL if weighing.least is None else Value(weighing.least, weighing.count)

    def _weigh(self, cnfs: Iterable[int], counting: bool, steps: int, must_finish: bool) -> None:
        """Weighs the components of these CNFs that are still open."""
        cuts = filter(None, (self._cuts[number] for number in cnfs))
        parts = sorted({p for cut in cuts for p in cut.parts if not self._weighings[p].exact})
        chosen = [self._parts[part] for part in parts]
        found = compiled.weigh(chosen, counting, steps, self._memory, self._jobs, self._control)
        with contextlib.closing(found):
            for position, weighing in found:
                self._weighings[parts[position]] = weighing
                if must_finish and not weighing.exact:
                    raise TooLong

    def _weigh_for(self, goals: Sequence[Goal]) -> None:
        counted = [number for number, goal in enumerate(goals) if goal.with_the_count]
        # A short round first: one component with no model may be all that is easy about its CNF.
        self._weigh(counted, counting=True, steps=_EFFORTS[0], must_finish=False)
        still_open = [number for number in counted if self.value(number).models is None]
        self._weigh(still_open, counting=True, steps=_EFFORTS[-1], must_finish=True)
        for steps in _EFFORTS:
            bounded = ((n, goal) for n, goal in enumerate(goals) if goal.tau_at_least)
            short = [n for n, goal in bounded if self.value(n).weight < goal.tau_at_least]
            self._weigh(short, counting=False, steps=steps, must_finish=False)

    def _add_targets(self, cut: Cut, goal: Goal, targets: _Targets) -> None:
        weights = {}
        for part in cut.parts:
            least = self._weighings[part].least
            if least is None:
                targets.refute(part)
                return
            weights[part] = least
        lacking = goal.tau_at_least - cut.cost
        for part in cut.parts:
            if goal.with_the_count:
                targets.settle_below(part, weights[part] + 1)
            else:
                targets.settle_below(part, min(weights[part], lacking))
            lacking -= weights[part]
        if lacking > 0:
            raise TooLong

    def _first_steps(self, part_roots: Sequence[int]) -> tuple[list[int], list[list[object]]]:
        """Each CNF's root, and the steps that lead from those to the roots of the components."""
        roots = []
        steps: list[list[object]] = []
        for cut in self._cuts:
            roots.append(len(steps))
            if cut is None:
                steps.append(["false"])
                continue
            if cut.unhelpful:
                steps.append(["zero", len(steps) + 1, *cut.unhelpful])
            steps.append(["split", *(part_roots[part] for part in cut.parts)])
        return roots, steps

    def evidence(self, goals: Sequence[Goal]) -> dict[str, object]:
        """The members of a certificate's `evidence`."""
        self._weigh_for(goals)
        targets = _Targets(len(self._parts))
        for cut, goal in zip(self._cuts, goals, strict=True):
            if cut is not None:
                self._add_targets(cut, goal, targets)
        first_steps = len(self._cuts) + sum(1 for cut in self._cuts if cut and cut.unhelpful)
        if first_steps > checker.MAX_STEPS:
            raise TooLong
        try:
            part_roots, kernel_steps, groups = _kernel.prove(
                [packed(part) for part in self._parts],
                targets.budgets(),
                first_steps,
                checker.MAX_STEPS - first_steps,
                checker.MAX_BYTES // _BYTES_PER_NUMBER,
                compiled.memory_bytes(self._memory),
                _EFFORTS[-1],
                self._control.poll,
            )
        except MemoryError:
            raise TooLong from None
        roots, steps = self._first_steps(part_roots)
        all_steps = json_list([*map(as_json, steps), kernel_steps])
        return {"roots": roots, "steps": all_steps, "groups": json_list([groups])}
