"""Unknown CNFs as variables of a SAT problem, and what soundness and symmetry say of them.

An unknown CNF has a variable for each clause of its space, and one for each heavy input. Each light
input must be rejected by a clause that it has, and an accepted input by none.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sigma3.circuits.model import Cnf
from sigma3.synthesis.spaces import Space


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
