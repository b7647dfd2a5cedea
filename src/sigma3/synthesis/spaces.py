"""The clauses that a search may use, and the inputs that they must reject.

A set of variables is an integer, in which bit v − 1 stands for variable v. An input is the set of
its true variables.

In a SAT problem, an unknown CNF has a variable for each clause of its space, and one for each heavy
input. Each light input must be rejected by a clause that it has, and an accepted input by none.
"""

import itertools
import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from sigma3.analysis.bounds.classification import (
    Shape,
    clauses_times_inputs,
    light_weights,
    needed_shapes,
)
from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Cnf

SignedSet = tuple[int, int]
"""A clause's positive and negative variables."""


def subsets(members: Iterable[int], size: int) -> Iterator[int]:
    return (sum(1 << i for i in chosen) for chosen in itertools.combinations(members, size))


class _Inputs:
    """A list of inputs, on which a clause is evaluated all at once. Bit i stands for input i."""

    def __init__(self, n: int, points: Sequence[int]) -> None:
        self._all = (1 << len(points)) - 1
        self._having = [
            sum((point >> v & 1) << i for i, point in enumerate(points)) for v in range(n)
        ]

    def rejected_by(self, clause: SignedSet) -> int:
        plus, minus = clause
        rejected = self._all
        for v, having in enumerate(self._having):
            if plus >> v & 1:
                rejected &= ~having
            elif minus >> v & 1:
                rejected &= having
        return rejected


@dataclass(frozen=True)
class Space:
    """The CNFs of one kind with τ ≥ t on n variables."""

    n: int
    t: int
    kind: Kind

    def with_negatives(self, negatives: int) -> "Space":
        """The same with at most so many negative literals a clause."""
        positive = self.kind.positive
        width = min(self.kind.width, positive + negatives)
        return replace(self, kind=Kind(width, positive, negatives))

    def _shapes(self) -> list[Shape]:
        """The fewest negations first."""
        shapes = needed_shapes(self.n, self.t, self.kind)
        if not self.kind.any_signs:
            # Every heavy input meets so many positive literals, so more would gain nothing.
            enough = self.n - self.t + 1
            shapes = {Shape(min(shape.positives, enough), shape.negatives) for shape in shapes}
        return sorted(shapes, key=lambda shape: shape.negatives)

    @property
    def work(self) -> int:
        """Clauses times inputs, known before either is listed."""
        return clauses_times_inputs(self.n, self.t, self.kind, self._shapes())

    @cached_property
    def clauses(self) -> list[SignedSet]:
        clauses: list[SignedSet] = []
        for shape in self._shapes():
            for plus in subsets(range(self.n), shape.positives):
                others = [v for v in range(self.n) if not plus >> v & 1]
                clauses += ((plus, minus) for minus in subsets(others, shape.negatives))
        return clauses

    def inputs(self, weights: Iterable[int]) -> list[int]:
        return [point for weight in weights for point in subsets(range(self.n), weight)]

    @cached_property
    def light(self) -> list[int]:
        """The inputs that must be rejected for soundness."""
        return self.inputs(light_weights(self.t, self.kind))

    def rejecting(self, point: int) -> list[int]:
        """The places in `clauses` of those that are false on this input."""
        return [
            i for i, (plus, minus) in enumerate(self.clauses) if point & (plus | minus) == minus
        ]

    def _literals(self, clause: SignedSet) -> list[int]:
        plus, minus = clause
        variables = (v for v in range(self.n) if (plus | minus) >> v & 1)
        return [-(v + 1) if minus >> v & 1 else v + 1 for v in variables]

    def cnf(self, clauses: Iterable[SignedSet]) -> Cnf:
        return Cnf(self.n, sorted(map(self._literals, clauses)))

    def cnf_accepting(self, family: Sequence[int]) -> Cnf:
        """A sound CNF for a sound family, with no spare clause, and negations only if needed."""
        members = _Inputs(self.n, family)
        light = _Inputs(self.n, self.light)
        allowed = [clause for clause in self.clauses if not members.rejected_by(clause)]
        rejected_before = list(
            itertools.accumulate(map(light.rejected_by, allowed), operator.or_, initial=0)
        )
        all_light = rejected_before[-1]
        kept = []
        rejected_by_kept = 0
        for index in reversed(range(len(allowed))):  # Those with the most negations go first.
            if rejected_before[index] | rejected_by_kept != all_light:
                kept.append(allowed[index])
                rejected_by_kept |= light.rejected_by(allowed[index])
        return self.cnf(kept)


class UnknownCnf(NamedTuple):
    has: range  # For each clause of the space, the variable "the CNF has it".
    accepts: dict[int, int]  # For each heavy input, the variable "the CNF accepts it".


def _swapped(point: int, i: int) -> int:
    """The input with bits i and i + 1 exchanged."""
    both = 0b11 << i
    if (point & both).bit_count() == 1:
        return point ^ both
    return point


class Encoding:
    """A SAT problem that grows: CNFs of one space as variables, with constraints on them."""

    def __init__(self, space: Space, heavy: Sequence[int]) -> None:
        self.space = space
        self.heavy = heavy
        self.top = 0  # The highest variable so far.
        self.clauses: list[list[int]] = []
        self._rejecting = {point: space.rejecting(point) for point in (*space.light, *heavy)}

    def fresh(self, count: int) -> range:
        first = self.top + 1
        self.top += count
        return range(first, self.top + 1)

    def add_sound_cnf(self) -> UnknownCnf:
        has = self.fresh(len(self.space.clauses))
        accepts = dict(zip(self.heavy, self.fresh(len(self.heavy)), strict=True))
        for point in self.space.light:
            self.clauses.append([has[i] for i in self._rejecting[point]])
        for point, accepted in accepts.items():
            self.clauses += ([-accepted, -has[i]] for i in self._rejecting[point])
        return UnknownCnf(has, accepts)

    def require_not_smaller(self, first: Sequence[int], second: Sequence[int]) -> None:
        """`first` ≥ `second` as binary numbers. The largest of any set of symmetric solutions
        meets all such constraints at once, as long as they read the variables in one order."""
        unequal_before: list[int] = []
        for a, b in zip(first, second, strict=True):
            if a >= b:  # The pair (b, a) came earlier, so this one adds nothing.
                continue
            (equal_so_far,) = self.fresh(1)
            self.clauses.append([*unequal_before, a, -b])
            self.clauses.append([*unequal_before, a, equal_so_far])
            self.clauses.append([*unequal_before, -b, equal_so_far])
            unequal_before = [-equal_so_far]

    def break_variable_symmetry(self, cnfs: Sequence[UnknownCnf]) -> None:
        """Exchanging two neighbouring variables must not give a larger solution."""
        for i in range(self.space.n - 1):
            self.require_not_smaller(
                [cnf.accepts[point] for cnf in cnfs for point in self.heavy],
                [cnf.accepts[_swapped(point, i)] for cnf in cnfs for point in self.heavy],
            )

    def chosen_cnf(self, cnf: UnknownCnf, true: set[int]) -> Cnf:
        """The CNF of a solution, less the clauses that soundness does not need."""
        chosen = {i for i, variable in enumerate(cnf.has) if variable in true}
        rejecting = [chosen.intersection(self._rejecting[point]) for point in self.space.light]
        for clause in sorted(chosen, reverse=True):
            if {clause} in rejecting:  # It alone rejects some light input.
                continue
            chosen.remove(clause)
            for clauses in rejecting:
                clauses.discard(clause)
        return self.space.cnf(self.space.clauses[i] for i in chosen)
