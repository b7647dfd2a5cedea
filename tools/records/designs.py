"""Monotone circuits with a group: a few base CNFs, and all their images under the group."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import sigma3
from sigma3 import _kernel
from sigma3.synthesis.groups import Permutation

LARGEST_ORDER = 2000  # All of a group's elements are listed.
_GENERATOR_COUNTS = (0, 1, 1, 1, 2, 2, 2, 3)  # Of a random subgroup.


class Group:
    def __init__(self, n: int, generators: Sequence[Permutation] = ()) -> None:
        self.n = n
        self.generators = generators

    @classmethod
    def of_elements(cls, n: int, elements: Iterable[Permutation]) -> "Group":
        group = cls(n)
        for element in elements:
            if element not in group.elements:
                group = cls(n, [*group.generators, element])
        return group

    @cached_property
    def elements(self) -> list[Permutation]:
        """Empty if there are more than `LARGEST_ORDER`."""
        return list(map(tuple, _kernel.closure(self.n, self.generators, LARGEST_ORDER)))

    @property
    def order(self) -> int:
        return len(self.elements)

    def random_subgroup(self, rng: random.Random) -> "Group":
        return Group(self.n, rng.choices(self.elements, k=rng.choice(_GENERATOR_COUNTS)))


def _after(outer: Permutation, inner: Permutation) -> Permutation:
    return tuple(map(outer.__getitem__, inner))


def _variables(clause: int) -> Iterator[int]:
    return (v for v in range(clause.bit_length()) if clause >> v & 1)


class Base(NamedTuple):
    stabiliser: Group  # It maps the CNF to itself.
    clauses: Sequence[int] = ()  # Each has a bit for each of its variables.

    def moved_clauses(self, images: Permutation) -> list[int]:
        return [sum(1 << images[v] for v in _variables(clause)) for clause in self.clauses]

    def cnf(self) -> sigma3.Cnf:
        clauses = [[v + 1 for v in _variables(clause)] for clause in self.clauses]
        return sigma3.Cnf(self.stabiliser.n, sorted(clauses))


class Design(NamedTuple):
    group: Group
    bases: Sequence[Base]

    @property
    def size(self) -> int:
        return sum(self.group.order // base.stabiliser.order for base in self.bases)

    def under(self, subgroup: Group) -> "Design":
        """The same circuit with less symmetry, and so with more bases and more freedom."""
        bases = [new for base in self.bases for new in self._split(base, subgroup)]
        return Design(subgroup, bases)

    def _split(self, base: Base, subgroup: Group) -> Iterator[Base]:
        """A copy of the base is a coset of its stabiliser. One is given for each orbit of them."""
        seen: set[Permutation] = set()
        for element in self.group.elements:
            if element in seen:
                continue
            coset = {_after(element, own) for own in base.stabiliser.elements}
            keeping = []
            for other in subgroup.elements:
                moved = _after(other, element)
                if moved in coset:
                    keeping.append(other)
                if moved not in seen:
                    seen.update(_after(moved, own) for own in base.stabiliser.elements)
            yield Base(Group.of_elements(subgroup.n, keeping), base.moved_clauses(element))

    def circuit(self) -> sigma3.Circuit:
        n = self.group.n
        return sigma3.Circuit(n, [base.cnf() for base in self.under(Group(n)).bases])
