"""The proofs of τ and the count. Each CNF is cut into components here, with the checker's own
functions, so that equal components share a proof. The kernel writes the proof of each."""

import contextlib
import functools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sigma3 import _kernel
from sigma3.certificates import checker
from sigma3.certificates.checker import FALSE, Formula, Value
from sigma3.certificates.envelope import compact
from sigma3.circuits.model import Cnf, packed
from sigma3.control import Control
from sigma3.enum import compiled
from sigma3.errors import Stopped

# A search of more kernel steps than the last figure would not fit a certificate.
_EFFORTS = (10**6, 5 * 10**7, 2 * 10**9)
_MOST_NUMBERS = checker.MAX_BYTES // 5


class TooLong(Stopped):
    def __init__(self) -> None:
        limit = f"over {checker.MAX_STEPS:,} steps, or tables too large for the checker"
        super().__init__("limit", f"its proof would need {limit}")


class _Cut(NamedTuple):
    """The first propagation's cost, the variables then dropped, and the components' numbers."""

    cost: float
    unhelpful: list[int]
    parts: list[int]


def _drop_unhelpful(formula: Formula, index: checker.Index) -> tuple[list[int], Formula]:
    """The variables for the rule `zero`, in an order that it accepts, and what they leave."""
    left, uses = index.copy(formula), Counter(v for clause in formula for v in clause)
    dropped = sorted(-literal for literal in uses if literal < 0 and -literal not in uses)
    for variable in dropped:  # The list grows as it is read.
        met = left & index.holding[-variable]
        left -= met
        freed = [literal for clause in met for literal in clause if literal > 0]
        uses.subtract(freed)
        dropped += sorted({other for other in freed if not uses[other] and -other in uses})
    return dropped, frozenset(left)


class Prover:
    """The evidence for some CNFs, with a root for each."""

    def __init__(self, formulas: Sequence[Formula], memory: int, jobs: int, control: Control):
        self._memory, self._jobs, self._control = memory, jobs, control
        self._cuts: list[_Cut] = []
        numbers: dict[Formula, int] = {}
        number = functools.cache(lambda f: numbers.setdefault(checker.renumbered(f), len(numbers)))
        for done, formula in enumerate(formulas):
            control.report("Writing the proof", done, len(formulas))
            if done % 1000 == 0:
                index = checker.Index()
            cost, rest = index.propagate(formula)
            if rest == FALSE:
                self._cuts.append(_Cut(math.inf, [], []))
                continue
            unhelpful, rest = _drop_unhelpful(rest, index)
            self._cuts.append(_Cut(cost, unhelpful, [*map(number, index.components(rest))]))
        self._parts = [Cnf(len(checker.variables_of(f)), sorted(map(sorted, f))) for f in numbers]
        self._weighings = [compiled.Weighing()] * len(numbers)

    def _weigh(self, parts: Iterable[int], counting: bool, steps: int) -> Iterator[bool]:
        """Yields, for each component that was still open, whether it is now settled."""
        chosen = sorted({part for part in parts if not self._weighings[part].exact})
        cnfs = [self._parts[part] for part in chosen]
        found = compiled.weigh(cnfs, counting, steps, self._memory, self._jobs, self._control)
        with contextlib.closing(found):
            for position, weighing in found:
                self._weighings[chosen[position]] = weighing
                yield weighing.exact

    def _value(self, part: int) -> Value:
        least, _, count = self._weighings[part]
        return (math.inf, 0) if least is None else (least, count)

    def value(self, number: int) -> Value:
        """What the kernel has found for this CNF."""
        cut = self._cuts[number]
        return checker.combine(True, [(cut.cost, 1), *map(self._value, cut.parts)])

    def _budgets(self, needs: Sequence[int | None]) -> list[float]:
        """For each component, the weight up to which the proof must follow its models."""
        cuts, budgets = self._cuts, [-1.0] * len(self._parts)
        exact = [number for number, need in enumerate(needs) if need is None]
        # One component with no model may be all that is easy about its CNF.
        for steps in _EFFORTS[0], _EFFORTS[-1]:
            parts = (p for n in exact if self.value(n)[1] is None for p in cuts[n].parts)
            for settled in self._weigh(parts, True, steps):
                if steps == _EFFORTS[-1] and not settled:
                    raise TooLong
        for steps in _EFFORTS:
            short = (n for n, need in enumerate(needs) if need and self.value(n)[0] < need)
            list(self._weigh((part for n in short for part in cuts[n].parts), False, steps))
        for cut, need in zip(cuts, needs, strict=True):
            weights = {part: self._value(part)[0] for part in cut.parts}
            if math.inf in weights.values():
                budgets[max(weights, key=weights.__getitem__)] = math.inf
                continue
            lack = math.inf if need is None else need - cut.cost
            for part in cut.parts:
                wanted = weights[part] if need is None else min(weights[part], lack) - 1
                budgets[part] = max(budgets[part], wanted)
                lack -= weights[part]
            if need and lack > 0:
                raise TooLong
        return budgets

    def evidence(self, needs: Sequence[int | None]) -> str:
        """As members of a JSON object. A CNF's proof shows that τ is at least its need; or if that
        is None, τ and the count."""
        budgets, head, roots = self._budgets(needs), list[list[Any]](), []
        for cut in self._cuts:
            roots.append(len(head))
            if cut.unhelpful:
                head.append(["zero", len(head) + 1, *cut.unhelpful])
            head.append(["false"] if cut.cost == math.inf else ["split", *cut.parts])
        if len(head) > checker.MAX_STEPS:
            raise TooLong
        try:
            found, steps, groups = _kernel.prove(
                [packed(part) for part in self._parts],
                [None if budget == math.inf else int(budget) for budget in budgets],
                len(head),
                checker.MAX_STEPS - len(head),
                _MOST_NUMBERS,
                compiled.memory_bytes(self._memory),
                _EFFORTS[-1],
                self._control.poll,
            )
        except MemoryError:
            raise TooLong from None
        head = [[s[0], *map(found.__getitem__, s[1:])] if s[0] == "split" else s for s in head]
        steps = ",".join(filter(None, (compact(head)[1:-1], steps)))
        return f'"roots":{compact(roots)},"steps":[{steps}],"groups":[{groups}]'
