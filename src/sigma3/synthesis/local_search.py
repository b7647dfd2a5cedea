"""Batches of the kernel's local search for a sound CNF with many models.

A run under a group takes or leaves whole orbits of clauses. That makes its space far smaller, and
the best CNFs tend to have symmetry, so most runs get a random group. A batch is drawn in full
before it runs, so that the threads cannot change what it finds.
"""

import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sigma3 import _kernel
from sigma3.synthesis.groups import Permutation, random_generators
from sigma3.synthesis.spaces import SignedSet, Space

# More runs try more groups; longer runs get further in each.
_RUNS_A_BATCH = 16
_STEPS_UNDER_A_GROUP = 4_000_000
# A few runs have no group, in case the best CNF has none. In their larger space they get longer.
_RUNS_WITH_NO_GROUP = 2
_STEPS_WITH_NO_GROUP = 3 * _STEPS_UNDER_A_GROUP
_SEED_BITS = 63  # A seed must fit the kernel's integers.


class Outcome(NamedTuple):
    models: int
    clauses: list[SignedSet]


class Run(NamedTuple):
    space: Space
    generators: Sequence[Permutation]
    seed: int

    @property
    def method(self) -> str:
        return "local search under a group" if self.generators else "local search"

    def search(self, to_beat: int, enough: int, poll: Callable[[], None]) -> Outcome:
        space = self.space
        search = _kernel.FormulaSearch(
            space.n, space.t, space.clauses, space.light, self.generators, self.seed, poll
        )
        steps = _STEPS_UNDER_A_GROUP if self.generators else _STEPS_WITH_NO_GROUP
        search.improve(to_beat, enough, steps, poll)
        return Outcome(search.best_count(), search.best_clauses())


def _space_of_run(index: int, space: Space, rng: random.Random) -> Space:
    """Fewer negations are far cheaper. Of four runs, one has none, and one a random limit."""
    if space.kind.monotone:
        return space
    place = index % 4
    if place == 0:
        return space.with_negatives(0)
    if place == 2:
        beside_all_positive = space.kind.width - space.kind.positive
        return space.with_negatives(rng.randint(0, beside_all_positive))
    return space


def draw_batch(space: Space, symmetry: Sequence[Permutation], rng: random.Random) -> list[Run]:
    """If the caller prescribes a `symmetry`, every run has just that group."""
    runs = []
    for index in range(_RUNS_A_BATCH):
        own_space = _space_of_run(index, space, rng)
        generators = symmetry
        if not symmetry and index >= _RUNS_WITH_NO_GROUP and space.n > 1:
            generators = random_generators(space.n, rng)
        runs.append(Run(own_space, generators, rng.getrandbits(_SEED_BITS)))
    return runs
