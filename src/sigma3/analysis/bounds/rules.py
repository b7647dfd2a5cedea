"""Upper bounds on S(n, t) and lower bounds on size(n, t), derived from theorems and proved values.

S is the largest count of a sound CNF of one kind, and size the fewest such CNFs that compute the
threshold function. docs/mathematics.md states the rules.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sigma3.analysis.bounds.proved import Proved
from sigma3.analysis.bounds.recurrences import theorem1_bases
from sigma3.analysis.bounds.theorems import SOURCES, by_theorem, exact_monotone_bound
from sigma3.circuits.kind import Kind
from sigma3.numerals import binomial, brief

_MOST_PROVED = 16  # No proved value has more variables.
_MOST_STEPWISE = 64  # Up to here, rounding down after each variable is worth the time.


class Step(NamedTuple):
    """S(n, t) ≤ `value`, or size(n, t) ≥ `value`, by `rule` from the step before it."""

    n: int
    t: int
    value: int
    rule: str  # A theorem's name, or one of those in `sentence`.
    premise: "Step | None" = None
    command: str = ""

    def chain(self) -> list["Step"]:
        """The steps that lead to this one, and this one last."""
        return [*(self.premise.chain() if self.premise else ()), self]

    @property
    def cited(self) -> bool:
        """It rests on a theorem that sigma3 only evaluates."""
        return self.chain()[0].rule in SOURCES.keys() - {"shadow"}

    def sentence(self, kind: Kind) -> str:
        n, t, before = self.n, self.t, self.premise or self
        fixed, value = n - before.n, brief(self.value)
        count, size = f"S({n}, {t}) ≤ {value}", f"size({n}, {t}) ≥ {value}"
        variables = f"{fixed:,} fixed variables" if fixed != 1 else "a fixed variable"
        claims = {
            "shadow": f"{count}, by {SOURCES['shadow']} (the shadow bound)",
            "branch": f"{count}, by branching {fixed:,} time{'s' * (fixed != 1)} on a clause of "
            f"at most {kind.positive} positive literal{'s' * (kind.positive != 1)}",
            "average": f"{count}, by averaging over {variables}",
            "pad": f"{count}, by adding unused variables and unit clauses",
            "classify": f"{count}, by classifying the sound families"
            + f" (`{self.command}`)" * bool(self.command),
            "divide": f"size({n}, {t}) ≥ ⌈C({n}, {t}) / {brief(before.value)}⌉ = {value}",
            "refute": f"{size}, by a SAT solver's refutation (`{self.command}`)",
            "restrict": f"{size}, by fixing variables",
        }
        return f"For {kind}, {claims.get(self.rule) or f'{count}, by {SOURCES[self.rule]}'}."

    def summary(self) -> str:
        """What the bound rests on, in a few words."""
        rules = [step.rule for step in self.chain()]
        origins = {
            "classify": "classification of the sound families",
            "refute": "SAT",
            "exact-monotone": "the monotone bound (from a preprint)",
        }
        origin = origins.get(rules[0], f"the {rules[0]} bound")
        moved = {*rules[1:]} - {"divide"}
        return origin + " for another n" * bool(moved)


def _averaged(before: Step, n: int, t: int) -> Step:
    """Two averagings in a row become one where the rounding between them gained nothing."""

    def step(premise: Step) -> Step:
        value = binomial(n, t) * premise.value // binomial(premise.n, premise.t)
        return Step(n, t, value, "average", premise)

    if before.rule == "average" and before.premise:
        return min(step(before.premise), step(before), key=lambda option: option.value)
    return step(before)


class Rules:
    """The best derivations for one kind. On a tie, one that cites no theorem wins, then the
    shorter."""

    def __init__(self, kind: Kind, proved: Iterable[Proved] = ()) -> None:
        self._kind, self._proved = kind, [fact for fact in proved if kind.within(fact.kind)]
        self._counts: dict[tuple[int, int], Step] = {}
        self._sizes: dict[tuple[int, int], Step] = {}

    def _smaller(self, n: int, t: int) -> list[tuple[int, int]]:
        """The slices, with some variables fixed, that the rules start from."""
        zeros = n - t
        if n <= _MOST_PROVED:
            return [(n - 1, t - 1), (n - 1, t)] if t and zeros else []
        ones = min(t, max(_MOST_PROVED // 2, _MOST_PROVED - zeros))
        thresholds = [t - 1] if n <= _MOST_STEPWISE else self._sharpest(zeros)
        starts = [(zeros + j, j) for j in thresholds if 0 <= j < t]
        return [*starts, (_MOST_PROVED, ones)]

    def _sharpest(self, zeros: int) -> Iterable[int]:
        """The thresholds, for so many 0s, at which a theorem allows the least share of the slice.

        With one more variable at 1, the slice grows by n/t, and the theorem by a fixed factor.
        """
        if self._kind.positive > 3:
            return ()
        if self._kind.monotone:
            return zeros - 1, zeros
        factor = math.prod(theorem1_bases(0.5 if self._kind.width <= 3 else 0.4))
        turn = int(zeros / (factor - 1))
        return range(turn - 1, turn + 3) if zeros < 1000 else (turn,)

    def _branched(self, before: Step, times: int) -> Step:
        value = before.value * self._kind.positive**times
        premise = before.premise if before.rule == "branch" else before
        return Step(before.n + times, before.t + times, value, "branch", premise)

    def _count_options(self, n: int, t: int) -> Iterator[Step]:
        kind, zeros = self._kind, n - t
        theorems = by_theorem(n, t, kind)
        yield from (Step(n, t, b, name) for name, b in theorems.items() if name != "monotone")
        for fact in self._proved:
            if fact.quantity == "count" and t <= fact.t and zeros <= fact.n - fact.t:
                known = Step(fact.n, fact.t, fact.value, "classify", None, fact.command)
                yield known if n == fact.n else Step(n, t, fact.value, "pad", known)
        for before in (self.count_at_most(*smaller) for smaller in self._smaller(n, t)):
            yield _averaged(before, n, t)
            if before.n - before.t == zeros:
                yield self._branched(before, t - before.t)
        if kind.width <= 3 and kind.monotone and 3 * t >= n:
            yield Step(n, t, exact_monotone_bound(n, t), "exact-monotone")

    def count_at_most(self, n: int, t: int) -> Step:
        if (n, t) not in self._counts:
            self._counts[n, t] = _surest(min, [*self._count_options(n, t)])
        return self._counts[n, t]

    def _size_options(self, n: int, t: int) -> Iterator[Step]:
        count = self.count_at_most(n, t)
        yield Step(n, t, -(-binomial(n, t) // count.value), "divide", count)
        for fact in self._proved:
            if (fact.quantity, fact.n, fact.t) == ("size", n, t):
                yield Step(n, t, fact.value, "refute", None, fact.command)
        for before in (self.size_at_least(*smaller) for smaller in self._smaller(n, t)):
            premise = before.premise if before.rule == "restrict" else before
            yield Step(n, t, before.value, "restrict", premise)

    def size_at_least(self, n: int, t: int) -> Step:
        if (n, t) not in self._sizes:
            self._sizes[n, t] = _surest(max, [*self._size_options(n, t)])
        return self._sizes[n, t]


def _surest(best: Callable[[Iterable[int]], int], options: list[Step]) -> Step:
    value = best(step.value for step in options)
    tied = [step for step in options if step.value == value]
    return min(tied, key=_doubt) if tied[1:] else tied[0]


def _doubt(step: Step) -> tuple[bool, bool, int]:
    chain = step.chain()
    return chain[0].rule == "refute", step.cited, len(chain)
