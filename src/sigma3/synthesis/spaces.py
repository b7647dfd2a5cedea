"""The clauses that a search may use, and what soundness and symmetry say of them in SAT."""

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Cnf
from sigma3.numerals import binomial

SignedSet = tuple[int, int]
"""A clause's positive and negative variables. In a set, bit v − 1 stands for variable v."""


def subsets(members: Iterable[int], size: int) -> Iterator[int]:
    return (sum(1 << i for i in chosen) for chosen in itertools.combinations(members, size))


def swapped(point: int, i: int) -> int:
    """The set with variables i + 1 and i + 2 exchanged."""
    return point ^ 3 << i if (point >> i ^ point >> i + 1) & 1 else point


@dataclass(frozen=True)
class Space:
    """The CNFs of one kind with τ ≥ t on n variables."""

    n: int
    t: int
    kind: Kind

    def with_negatives(self, negatives: int) -> "Space":
        """The same with at most so many negative literals a clause."""
        width, positive = self.kind.width, self.kind.positive
        return replace(self, kind=Kind(min(width, positive + negatives), positive, negatives))

    def _shapes(self) -> list[tuple[int, int]]:
        """Narrower clauses are never needed: wider ones reject as many light inputs, and no more
        heavy ones. A clause with t negative literals rejects no light input."""
        n, t, k = self.n, self.t, self.kind.positive
        if self.kind.any_signs:
            return [(min(k, n) - j, j) for j in range(min(k, n, t - 1) + 1)]
        positives = min(k, n - t + 1)
        return [(positives, j) for j in range(min(self.kind.negative, t - 1) + 1)]

    @property
    def work(self) -> int:
        """Clauses times inputs, known before either is listed."""
        clauses = sum(binomial(self.n, i) * binomial(self.n - i, j) for i, j in self._shapes())
        return clauses * sum(binomial(self.n, w) for w in (*self._light_weights(), self.t))

    def _light_weights(self) -> range:
        return range(max(0, self.t - 1) if self.kind.monotone else 0, self.t)

    @cached_property
    def clauses(self) -> list[SignedSet]:
        return [
            (positive, negative)
            for i, j in self._shapes()
            for positive in subsets(range(self.n), i)
            for negative in subsets([v for v in range(self.n) if not positive >> v & 1], j)
        ]

    def inputs(self, weights: Iterable[int]) -> list[int]:
        return [point for weight in weights for point in subsets(range(self.n), weight)]

    @cached_property
    def light(self) -> list[int]:
        """The inputs that must be rejected for soundness."""
        return self.inputs(self._light_weights())

    def cnf(self, clauses: Iterable[SignedSet]) -> Cnf:
        return Cnf(
            self.n,
            sorted(
                [
                    (v + 1) * (-1 if minus >> v & 1 else 1)
                    for v in range(self.n)
                    if (plus | minus) >> v & 1
                ]
                for plus, minus in clauses
            ),
        )

    def cnf_accepting(self, family: Sequence[int]) -> Cnf:
        """A sound CNF for a sound family, with no spare clause, and negations only if needed."""

        def falsifying(points: Sequence[int]) -> Callable[[SignedSet], int]:
            having = [sum((p >> v & 1) << i for i, p in enumerate(points)) for v in range(self.n)]

            def of(clause: SignedSet) -> int:
                found = (1 << len(points)) - 1
                for v, column in enumerate(having):
                    found &= ~column if clause[0] >> v & 1 else column if clause[1] >> v & 1 else -1
                return found

            return of

        members, light = falsifying(family), falsifying(self.light)
        satisfied = [clause for clause in self.clauses if not members(clause)]
        before = [*itertools.accumulate(map(light, satisfied), operator.or_, initial=0)]
        kept, rejected = [], 0
        for index in reversed(range(len(satisfied))):  # Those with the most negations go first.
            if before[index] | rejected != before[-1]:
                kept.append(satisfied[index])
                rejected |= light(satisfied[index])
        return self.cnf(kept)


class Encoding:
    """A SAT problem that grows: CNFs of one space as variables, with constraints on them."""

    def __init__(self, space: Space, heavy: Sequence[int]) -> None:
        self.space, self.heavy, self.top = space, heavy, 0
        self.clauses: list[list[int]] = []
        self._rejecting = {
            point: [
                i
                for i, (plus, minus) in enumerate(space.clauses)
                if point & (plus | minus) == minus
            ]
            for point in (*space.light, *heavy)
        }

    def fresh(self, count: int) -> range:
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def add_sound_cnf(self) -> tuple[range, dict[int, int]]:
        """The variables for "has this clause" and for "accepts this heavy input"."""
        has, accepts = self.fresh(len(self.space.clauses)), self.fresh(len(self.heavy))
        self.clauses += ([has[i] for i in self._rejecting[point]] for point in self.space.light)
        for point, accepted in zip(self.heavy, accepts, strict=True):
            self.clauses += ([-accepted, -has[i]] for i in self._rejecting[point])
        return has, dict(zip(self.heavy, accepts, strict=True))

    def require_not_smaller(self, first: Sequence[int], second: Sequence[int]) -> None:
        """`first` ≥ `second` as binary numbers. The largest of any set of symmetric solutions
        meets all such constraints at once, as long as they read the variables in one order."""
        unequal_before: list[int] = []
        for a, b in zip(first, second, strict=True):
            if a < b:  # The pair (b, a) comes later, and adds nothing.
                (equal,) = self.fresh(1)
                self.clauses += ([*unequal_before, *c] for c in ([a, -b], [a, equal], [-b, equal]))
                unequal_before = [-equal]

    def break_variable_symmetry(self, cnfs: Sequence[dict[int, int]]) -> None:
        for i in range(self.space.n - 1):
            self.require_not_smaller(
                [accepts[point] for accepts in cnfs for point in self.heavy],
                [accepts[swapped(point, i)] for accepts in cnfs for point in self.heavy],
            )

    def chosen_cnf(self, has: range, true: set[int]) -> Cnf:
        """The CNF of a solution, less the clauses that soundness does not need."""
        chosen = {i for i, variable in enumerate(has) if variable in true}
        rejecting = [chosen.intersection(self._rejecting[point]) for point in self.space.light]
        for clause in sorted(chosen, reverse=True):
            if {clause} not in rejecting:
                chosen.remove(clause)
                for clauses in rejecting:
                    clauses.discard(clause)
        return self.space.cnf(self.space.clauses[i] for i in chosen)
