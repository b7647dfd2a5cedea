"""The inputs of a range of weights, cut into tiles: the unit of threads, checkpoints, clusters."""

import math
import os
import threading
from collections.abc import Callable
from typing import NamedTuple

from sigma3 import _kernel
from sigma3.analysis.verdict.sieve.bitslices import tile_points
from sigma3.circuits.model import Circuit, Model, literal_count, packed
from sigma3.errors import InputError
from sigma3.numerals import binomial

PATH_VARIABLE = "SIGMA3_SIMD"

_KERNEL_MOST_VARIABLES = 52
_PYTHON_MOST_VARIABLES = 5000
_PYTHON_TILE_BITS = 1 << 23

# Rough rates of one core. They are fixed, so that what is within reach depends on the input alone.
_KERNEL_CLAUSES_A_SECOND = 2e12
_KERNEL_CLAUSES_A_POINT = 100
_PYTHON_LITERALS_A_SECOND = 5e9


class Tile(NamedTuple):
    """The inputs of weight `lightest` to `heaviest` with all but the first `free` variables fixed.

    Bit i of `fixed` gives variable free + i + 1.
    """

    lightest: int
    heaviest: int
    free: int
    fixed: int

    @property
    def points(self) -> int:
        ones = self.fixed.bit_count()
        weights = range(max(0, self.lightest - ones), min(self.free, self.heaviest - ones) + 1)
        return sum(binomial(self.free, weight) for weight in weights)


class Tally(NamedTuple):
    """How many inputs of a tile no CNF accepts, and the first of them."""

    missed: int
    first: Model | None


def sieve_path() -> str:
    """The instruction set of the sieve: the widest there is, unless the environment names one."""
    paths = _kernel.sieve_paths()
    wanted = os.environ.get(PATH_VARIABLE) or paths[0]
    if wanted not in paths:
        raise InputError(
            f"{PATH_VARIABLE} is {wanted!r}, but this processor has {', '.join(paths)}"
        )
    return wanted


def _low(n: int) -> int:
    """The free variables of the subcubes that the kernel cuts a tile into.

    Small subcubes fit the second-level cache. Large ones spread the cost of ranking many CNFs.
    """
    return min(n, 20 + (n >= 28) + (n >= 35))


def _points(n: int, lightest: int, heaviest: int) -> int:
    return Tile(lightest, heaviest, n, 0).points


def _suits_kernel(n: int, lightest: int, heaviest: int) -> bool:
    """The kernel visits every subcube, so there must be points enough to fill them."""
    return n <= 32 or (
        n <= _KERNEL_MOST_VARIABLES and _points(n, lightest, heaviest) >> (n - _low(n)) >= 64
    )


def estimated_seconds(circuit: Circuit, lightest: int, heaviest: int, accepted: int) -> float:
    """The core-seconds that the sieve needs, if the CNFs accept `accepted` inputs of the slice."""
    n, literals = circuit.n, literal_count(circuit.cnfs)
    if n > _PYTHON_MOST_VARIABLES:
        return 0.0 if lightest == heaviest and lightest in (0, n) else math.inf
    points = _points(n, lightest, heaviest)
    if points.bit_length() > 900:
        return math.inf
    if not _suits_kernel(n, lightest, heaviest):
        return points * (literals + 8 * n) / _PYTHON_LITERALS_A_SECOND
    # A point meets CNFs until one accepts it; heavier points are accepted far sooner.
    first = binomial(n, lightest)
    clauses_met = literals / 4 * min(1, first / max(1, accepted))
    return (first * clauses_met + points * _KERNEL_CLAUSES_A_POINT) / _KERNEL_CLAUSES_A_SECOND


def tiles_of(n: int, lightest: int, heaviest: int) -> list[Tile]:
    """Disjoint tiles that hold every input of these weights. Checkpoints name these tiles."""
    if _suits_kernel(n, lightest, heaviest):
        fixed = max(0, min(n - _low(n), 20, max(7, n - 26)))
        tiles = (Tile(lightest, heaviest, n - fixed, values) for values in range(1 << fixed))
        return [t for t in tiles if lightest - t.free <= t.fixed.bit_count() <= heaviest]
    found = []
    pending = [Tile(weight, weight, n, 0) for weight in range(heaviest, lightest - 1, -1)]
    while pending:
        tile = pending.pop()
        if tile.points > 1 and tile.points * tile.free > _PYTHON_TILE_BITS:
            pending += (tile._replace(free=tile.free - 1, fixed=2 * tile.fixed + v) for v in (1, 0))
        elif tile.points:
            found.append(tile)
    return found


class Sieve:
    """Sifts tiles of one circuit, from any number of threads."""

    def __init__(self, circuit: Circuit, jobs: int) -> None:
        self._circuit, self._jobs, self._low = circuit, jobs, _low(circuit.n)
        self._kernel: _kernel.Sieve | None = None
        self._lock = threading.Lock()

    def _in_kernel(self, tile: Tile) -> tuple[_kernel.Sieve, int, int] | None:
        """The kernel's sieve and its subcubes of the tile, unless the tile is for Python."""
        if tile.free < self._low or not _suits_kernel(
            self._circuit.n, tile.lightest, tile.heaviest
        ):
            return None
        with self._lock:
            if self._kernel is None:
                cnfs = [packed(cnf) for cnf in self._circuit.cnfs]
                self._kernel = _kernel.Sieve(
                    self._circuit.n, self._low, cnfs, sieve_path(), self._jobs
                )
        shift = tile.free - self._low
        return self._kernel, tile.fixed << shift, tile.fixed + 1 << shift

    def sift(self, tile: Tile, first_only: bool, poll: Callable[[], None]) -> Tally:
        """With `first_only`, the tally may stop short once it is not 0."""
        n = self._circuit.n
        if found := self._in_kernel(tile):
            kernel, first, end = found
            missed, point = kernel.run(first, end, tile.lightest, tile.heaviest, first_only, poll)
            ones = None if point is None else tuple(v + 1 for v in range(n) if point >> v & 1)
            return Tally(missed, ones)
        points = tile_points(n, tile.free, tile.fixed, tile.lightest)
        left = points.missed_by(self._circuit, poll)
        return Tally(left.bit_count(), points.first(left) if left else None)

    def missed(self, tile: Tile, poll: Callable[[], None]) -> list[int]:
        """The inputs that no CNF accepts, bit v - 1 giving variable v. Pre: one weight."""
        if found := self._in_kernel(tile):
            return found[0].missed(found[1], found[2], tile.lightest, poll)
        points = tile_points(self._circuit.n, tile.free, tile.fixed, tile.lightest)
        left = points.each(points.missed_by(self._circuit, poll))
        return [sum(1 << v - 1 for v in ones) for ones in left]

    def overlap(self, tile: Tile, poll: Callable[[], None]) -> tuple[list[int], list[int]]:
        """For each CNF, the inputs that no earlier CNF accepts, and those that no other does."""
        if found := self._in_kernel(tile):
            kernel, first, end = found
            return kernel.overlap(first, end, tile.lightest, tile.heaviest, poll)
        points = tile_points(self._circuit.n, tile.free, tile.fixed, tile.lightest)
        gains, once, twice = [], 0, 0
        for cnf in self._circuit.cnfs:
            poll()
            accepted = points.accepted_by(cnf, points.all)
            gains.append((accepted & ~once).bit_count())
            once, twice = once | accepted, twice | once & accepted
        return gains, [points.accepted_by(c, once ^ twice).bit_count() for c in self._circuit.cnfs]
