"""The clauses that a search may use, and the inputs that they must reject.

A set of variables is an integer, in which bit v − 1 stands for variable v. An input is the set of
its true variables.
"""

import itertools
import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sigma3.analysis.bounds.shapes import Shape, clauses_times_inputs, light_weights, needed_shapes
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
