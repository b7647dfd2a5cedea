"""Covers of the slice by permuted copies of one CNF, on at most 32 variables."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence

from sigma3 import _kernel, log
from sigma3.circuits.model import Cnf, packed
from sigma3.control import Control, in_threads
from sigma3.numerals import binomial
from sigma3.parameters import seeded
from sigma3.synthesis.groups import fixed_share, random_generators

Cover = Sequence[Sequence[int]]
"""One permutation of 0..n−1 for each copy."""

MOST_INPUTS = 160_000_000  # Each thread numbers the slice, at four bytes an input.
_MOST_INPUTS_ONE_BY_ONE = 3_000_000

# One unit of effort, in the kernel's steps, of which a core does about 10^8 a second.
_MOST_GROUPS, _STEPS_FOR_GROUPS, _STEPS_A_MODEL = 360, 6e9, 640
_FINALISTS, _FINALIST_FACTOR = 8, 10
_MOST_POLISHING_STEPS = 3e8


def within_reach(n: int, t: int) -> bool:
    return n <= 32 and binomial(n, t) <= MOST_INPUTS


class Coverer:
    """Looks for ever smaller covers. `best` is whole at every moment, once it is not empty."""

    def __init__(
        self, base: Cnf, t: int, count: int, least: int, seed: int, jobs: int, control: Control
    ) -> None:
        self.best: Cover = []
        self._n, self._inputs, self._count, self._least = base.n, binomial(base.n, t), count, least
        self._rng, self._jobs, self._control = seeded(seed), jobs, control
        self._pattern = _kernel.Pattern(base.n, packed(base), control.poll)

    def _offer(self, cover: Cover) -> None:
        if cover and (not self.best or len(cover) < len(self.best)):
            log.info("a cover of %d copies is found", len(cover))
            self.best = cover

    def greedy(self, wanted: Sequence[int] | None, steps: float, start: Cover = ()) -> None:
        """Grows `start` to a cover, then drops one copy after another while repairs succeed."""
        poll = self._control.poll
        search = _kernel.CoverSearch(self._pattern, wanted, self._rng.getrandbits(63), poll)
        for images in start:
            search.add(images, poll)
        inputs = search.uncovered()
        while search.uncovered():
            self._control.report("Covering greedily", inputs - search.uncovered(), inputs)
            search.grow(poll)
        left = int(min(steps, 2**62))
        while not search.uncovered():
            self._offer(search.copies())
            if len(self.best) <= self._least:
                return
            self._control.report("Removing and repairing", 0, None)
            search.shrink()
            left = search.improve(left, poll)

    def _groups(self, wanted: int, size: int) -> Iterator[list[list[int]]]:
        """Distinct groups whose order is near the size of a cover, and that move most inputs."""
        seen = set()
        for draw in range(12 * wanted):
            self._control.report("Drawing groups", draw, 12 * wanted)
            group = _kernel.closure(
                self._n, random_generators(self._n, self._rng), min(20 * size, 6000)
            )
            if 8 * len(group) >= size and (share := fixed_share(self._n, group)) < 1:
                if (len(group), share) not in seen:
                    yield group
                seen.add((len(group), share))

    def _try_groups(self, groups: Sequence[list[list[int]]], size: int, steps: int) -> list[int]:
        """The groups' indices, best cover first. Ties go by order, whatever the threads do."""
        seeds = [self._rng.getrandbits(63) for _ in groups]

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
        return effort * min(_MOST_POLISHING_STEPS, 10_000 * self._inputs)

    def _round(self, effort: float) -> None:
        size = len(self.best) or math.ceil(self._inputs / self._count * math.log(self._inputs) / 2)
        steps = _STEPS_A_MODEL * self._count
        wanted = math.ceil(effort * min(_MOST_GROUPS, _STEPS_FOR_GROUPS / steps, self._inputs / 10))
        groups = list(itertools.islice(self._groups(wanted, size), wanted))
        ranking = self._try_groups(groups, size, steps)
        finalists = [groups[index] for index in ranking[: min(_FINALISTS, wanted // 16)]]
        self._try_groups(finalists, size, _FINALIST_FACTOR * steps)
        if self._inputs <= _MOST_INPUTS_ONE_BY_ONE:
            self.greedy(None, self.polishing_steps(effort), self.best)

    def search(self, effort: float) -> None:
        if self._inputs <= _MOST_INPUTS_ONE_BY_ONE:
            self.greedy(None, self.polishing_steps(min(effort, 1)) / 10)
        while effort > 0 and (not self.best or len(self.best) > self._least):
            self._round(min(effort, 1))
            effort -= 1


def permuted(cnf: Cnf, images: Sequence[int]) -> Cnf:
    clauses = (
        [images[v - 1] + 1 if v > 0 else -images[-v - 1] - 1 for v in c] for c in cnf.clauses
    )
    return Cnf(cnf.n, [sorted(clause, key=abs) for clause in clauses])
