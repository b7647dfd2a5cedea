"""Covers of the slice by permuted copies of one CNF, on at most 32 variables.

Two searches take turns. One covers the orbits of a random group and then takes every image of its
copies, which divides the problem by the group's order. The other works input by input: it drops a
copy, and repairs the cover by moving the rest.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from sigma3 import _kernel
from sigma3.circuits.model import Cnf, packed
from sigma3.common import log
from sigma3.common.control import Control, in_threads
from sigma3.common.numerals import binomial
from sigma3.common.parameters import seeded
from sigma3.synthesis.groups import fixed_share, random_generators

Cover = Sequence[Sequence[int]]
"""One permutation of 0..n−1 for each copy."""

MOST_INPUTS = 160_000_000  # Each thread numbers the slice, at four bytes an input.
_MOST_VARIABLES = 32  # The kernel holds an input in 32 bits.
_MOST_INPUTS_ONE_BY_ONE = 3_000_000  # Without a group, each copy keeps a list of its inputs.

# One unit of effort, in the kernel's steps, of which a core does about 10^8 a second. Groups differ
# widely, so many get a short try, and only the best a long one.
_STEPS_PER_MODEL = 640  # A short try, for each model of the CNF.
_STEPS_FOR_GROUPS = 6e9  # All the short tries together.
_MOST_GROUPS = 360
_INPUTS_PER_GROUP = 10  # A small slice is not worth many groups.
_MOST_FINALISTS = 8
_GROUPS_PER_FINALIST = 16  # So the long tries together cost less than the short ones.
_FINALIST_FACTOR = 10  # A long try, in short ones.
_POLISHING_STEPS_PER_INPUT = 10_000
_MOST_POLISHING_STEPS = 3e8
_FIRST_POLISHING_DIVISOR = 10  # The first cover mainly tells which orders of group will suit.
_MOST_KERNEL_STEPS = 2**62  # An infinite effort must still fit the kernel's integers.
_SEED_BITS = 63  # So must a seed.

# A group far smaller than the cover divides the problem too little, and a far larger one has
# orbits of copies that are longer than the cover.
_MOST_COPIES_PER_ELEMENT = 8
_MOST_ELEMENTS_PER_COPY = 20
_LARGEST_ORDER = 6000  # All of a group's elements are listed.
_DRAWS_PER_GROUP = 12  # Many draws are unfit or repeats, and a small n may have no more groups.

_Group = list[list[int]]


def within_reach(n: int, t: int) -> bool:
    return n <= _MOST_VARIABLES and binomial(n, t) <= MOST_INPUTS


def can_go_input_by_input(n: int, t: int) -> bool:
    return n <= _MOST_VARIABLES and binomial(n, t) <= _MOST_INPUTS_ONE_BY_ONE


class Coverer:
    """Looks for ever smaller covers. `best` is whole at every moment, once it is not empty."""

    def __init__(
        self, base: Cnf, t: int, count: int, least: int, seed: int, jobs: int, control: Control
    ) -> None:
        self.best: Cover = []
        self._n = base.n
        self._inputs = binomial(base.n, t)
        self._count = count  # The models of one copy.
        self._least = least  # No cover is smaller, so the search ends there.
        self._rng = seeded(seed)
        self._jobs = jobs
        self._control = control
        self._pattern = _kernel.Pattern(base.n, packed(base), control.poll)

    def _offer(self, cover: Cover) -> None:
        if cover and (not self.best or len(cover) < len(self.best)):
            log.info("a cover of %d copies is found", len(cover))
            self.best = cover

    def greedy(self, wanted: Sequence[int] | None, steps: float, start: Cover = ()) -> None:
        """Grows `start` to a cover, then drops one copy after another while repairs succeed."""
        poll = self._control.poll
        search = _kernel.CoverSearch(self._pattern, wanted, self._rng.getrandbits(_SEED_BITS), poll)
        for images in start:
            search.add(images, poll)
        inputs = search.uncovered()
        while search.uncovered():
            self._control.report("Covering greedily", inputs - search.uncovered(), inputs)
            search.grow(poll)
        left = int(min(steps, _MOST_KERNEL_STEPS))
        while not search.uncovered():
            self._offer(search.copies())
            if len(self.best) <= self._least:
                return
            self._control.report("Removing and repairing", 0, None)
            search.shrink()
            left = search.improve(left, poll)

    def _groups(self, wanted: int, size: int) -> Iterator[_Group]:
        """Distinct groups whose order is near the size of a cover, and that move most inputs."""
        seen = set()
        draws = _DRAWS_PER_GROUP * wanted
        largest_order = min(_MOST_ELEMENTS_PER_COPY * size, _LARGEST_ORDER)
        for draw in range(draws):
            self._control.report("Drawing groups", draw, draws)
            generators = random_generators(self._n, self._rng)
            group = _kernel.closure(self._n, generators, largest_order)  # Empty if it is larger.
            if _MOST_COPIES_PER_ELEMENT * len(group) < size:
                continue
            share = fixed_share(self._n, group)
            fingerprint = len(group), share
            if share < 1 and fingerprint not in seen:
                seen.add(fingerprint)
                yield group

    def _try_groups(self, groups: Sequence[_Group], size: int, steps: int) -> list[int]:
        """The groups' indices, best cover first. Ties go by order, whatever the threads do."""
        seeds = [self._rng.getrandbits(_SEED_BITS) for _ in groups]

        def cover(index: int, poll: Callable[[], None]) -> Cover:
            search = _kernel.OrbitCover(self._pattern, groups[index], size, seeds[index], poll)
            return search.search(steps, poll)

        covers: dict[int, Cover] = {}
        try:
            for index, found in in_threads(cover, range(len(groups)), self._jobs, self._control):
                covers[index] = found
                self._control.report("Trying groups", len(covers), len(groups))
        finally:
            for index in sorted(covers):
                self._offer(covers[index])
        return sorted((i for i in covers if covers[i]), key=lambda i: (len(covers[i]), i))

    def polishing_steps(self, effort: float) -> float:
        return effort * min(_MOST_POLISHING_STEPS, _POLISHING_STEPS_PER_INPUT * self._inputs)

    def _expected_size(self) -> int:
        """That of the best cover, or else half of what random copies would need."""
        if self.best:
            return len(self.best)
        return math.ceil(self._inputs / self._count * math.log(self._inputs) / 2)

    def _round(self, effort: float) -> None:
        size = self._expected_size()
        steps = _STEPS_PER_MODEL * self._count
        affordable = min(_MOST_GROUPS, _STEPS_FOR_GROUPS / steps, self._inputs / _INPUTS_PER_GROUP)
        wanted = math.ceil(effort * affordable)
        groups = list(itertools.islice(self._groups(wanted, size), wanted))
        ranking = self._try_groups(groups, size, steps)
        places = min(_MOST_FINALISTS, wanted // _GROUPS_PER_FINALIST)
        finalists = [groups[index] for index in ranking[:places]]
        self._try_groups(finalists, size, _FINALIST_FACTOR * steps)
        if self._inputs <= _MOST_INPUTS_ONE_BY_ONE:
            self.greedy(None, self.polishing_steps(effort), self.best)

    def search(self, effort: float) -> None:
        if self._inputs <= _MOST_INPUTS_ONE_BY_ONE:
            self.greedy(None, self.polishing_steps(min(effort, 1)) / _FIRST_POLISHING_DIVISOR)
        while effort > 0 and (not self.best or len(self.best) > self._least):
            self._round(min(effort, 1))
            effort -= 1


def permuted(cnf: Cnf, images: Sequence[int], n: int | None = None) -> Cnf:
    clauses = (
        [images[v - 1] + 1 if v > 0 else -images[-v - 1] - 1 for v in c] for c in cnf.clauses
    )
    return Cnf(n or cnf.n, [sorted(clause, key=abs) for clause in clauses])
