"""The inputs of a range of weights, cut into tiles: the unit of threads, checkpoints, clusters.

The sieve tries every input on the CNFs, many inputs at a time, and strikes out those accepted. The
kernel does so subcube by subcube. Where the weights are so extreme that its subcubes would be
nearly empty, Python lists just the inputs wanted. Checkpoints name their tiles, so a change to how
the tiles are cut makes stored ones useless.
"""

import math
import os
import threading
from collections.abc import Callable
from typing import NamedTuple

from sigma3 import _kernel
from sigma3.analysis.verdict.sieve.bitslices import tile_points
from sigma3.circuits.model import Circuit, Model, literal_count, packed
from sigma3.errors import InputError
from sigma3.numerals import binomial, fits_a_float

PATH_VARIABLE = "SIGMA3_SIMD"

_KERNEL_MOST_VARIABLES = 52  # It visits every subcube, and numbers them in 32 bits.
_KERNEL_ANY_WEIGHT_VARIABLES = 32  # Up to here the subcubes are few, so empty ones cost little.
_KERNEL_LEAST_POINTS = 64  # In the mean subcube: one machine word.
_PYTHON_MOST_VARIABLES = 5000  # It holds an integer for each variable, in every tile.
_PYTHON_TILE_BITS = 1 << 23  # Points times free variables: a megabyte of planes.

# Small subcubes fit the second-level cache. Large ones spread the cost of ranking many CNFs, and a
# larger n has more CNFs. The pairs are a least n, and the free variables of its subcubes.
_SUBCUBE_VARIABLES = ((35, 22), (28, 21), (0, 20))
# A tile has up to so many free variables, so that little is lost when a run is killed. But there
# are enough tiles to keep threads busy, and not more than a list and a checkpoint hold with ease.
_TILE_VARIABLES = 26
_FEWEST_FIXED = 7
_MOST_FIXED = 20

# Rough rates of one core. They are fixed, so that what is within reach depends on the input alone.
_KERNEL_CLAUSES_A_SECOND = 2e12
_KERNEL_CLAUSES_A_POINT = 100  # What any point costs, however soon it is accepted.
_LITERALS_A_CLAUSE = 4  # The rate is in clauses, but only the literals are known at no cost.
_PYTHON_LITERALS_A_SECOND = 5e9
_PYTHON_LITERALS_A_VARIABLE = 8  # What making the planes costs.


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
    """The free variables of the subcubes that the kernel cuts a tile into."""
    return min(n, next(low for least_n, low in _SUBCUBE_VARIABLES if n >= least_n))


def _points(n: int, lightest: int, heaviest: int) -> int:
    return Tile(lightest, heaviest, n, 0).points


def _suits_kernel(n: int, lightest: int, heaviest: int) -> bool:
    """The kernel visits every subcube, so there must be points enough to fill them."""
    if n <= _KERNEL_ANY_WEIGHT_VARIABLES:
        return True
    if n > _KERNEL_MOST_VARIABLES:
        return False
    subcubes = 1 << (n - _low(n))
    return _points(n, lightest, heaviest) >= _KERNEL_LEAST_POINTS * subcubes


def estimated_seconds(circuit: Circuit, lightest: int, heaviest: int, accepted: int) -> float:
    """The core-seconds that the sieve needs, if the CNFs accept `accepted` inputs of the slice."""
    n = circuit.n
    literals = literal_count(circuit.cnfs)
    if n > _PYTHON_MOST_VARIABLES:
        one_input = lightest == heaviest and lightest in (0, n)
        return 0.0 if one_input else math.inf
    points = _points(n, lightest, heaviest)
    if not fits_a_float(points):
        return math.inf
    if not _suits_kernel(n, lightest, heaviest):
        return points * (literals + _PYTHON_LITERALS_A_VARIABLE * n) / _PYTHON_LITERALS_A_SECOND
    # A point meets CNFs until one accepts it; heavier points are accepted far sooner.
    first = binomial(n, lightest)
    clauses_met = literals / _LITERALS_A_CLAUSE * min(1, first / max(1, accepted))
    return (first * clauses_met + points * _KERNEL_CLAUSES_A_POINT) / _KERNEL_CLAUSES_A_SECOND


def _kernel_tiles(n: int, lightest: int, heaviest: int) -> list[Tile]:
    """All of one size, each a whole number of subcubes."""
    wanted = max(_FEWEST_FIXED, n - _TILE_VARIABLES)
    fixed = min(wanted, _MOST_FIXED, n - _low(n))
    free = n - fixed
    return [
        Tile(lightest, heaviest, free, values)
        for values in range(1 << fixed)
        if lightest - free <= values.bit_count() <= heaviest
    ]


def _python_tiles(n: int, lightest: int, heaviest: int) -> list[Tile]:
    """Each of one weight, and split on its highest free variable until it is small."""
    found = []
    pending = [Tile(weight, weight, n, 0) for weight in range(heaviest, lightest - 1, -1)]
    while pending:
        tile = pending.pop()
        points = tile.points
        if points > 1 and points * tile.free > _PYTHON_TILE_BITS:
            for value in (1, 0):
                pending.append(tile._replace(free=tile.free - 1, fixed=2 * tile.fixed + value))
        elif points:
            found.append(tile)
    return found


def tiles_of(n: int, lightest: int, heaviest: int) -> list[Tile]:
    """Disjoint tiles that hold every input of these weights. Checkpoints name these tiles."""
    if _suits_kernel(n, lightest, heaviest):
        return _kernel_tiles(n, lightest, heaviest)
    return _python_tiles(n, lightest, heaviest)


class Sieve:
    """Sifts tiles of one circuit, from any number of threads."""

    def __init__(self, circuit: Circuit, jobs: int) -> None:
        self._circuit = circuit
        self._jobs = jobs
        self._low = _low(circuit.n)
        self._kernel: _kernel.Sieve | None = None
        self._lock = threading.Lock()

    def _in_kernel(self, tile: Tile) -> tuple[_kernel.Sieve, int, int] | None:
        """The kernel's sieve and its subcubes of the tile, unless the tile is for Python."""
        n = self._circuit.n
        if tile.free < self._low or not _suits_kernel(n, tile.lightest, tile.heaviest):
            return None
        with self._lock:
            if self._kernel is None:
                cnfs = [packed(cnf) for cnf in self._circuit.cnfs]
                self._kernel = _kernel.Sieve(n, self._low, cnfs, sieve_path(), self._jobs)
        shift = tile.free - self._low
        return self._kernel, tile.fixed << shift, (tile.fixed + 1) << shift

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
            kernel, first, end = found
            return kernel.missed(first, end, tile.lightest, poll)
        points = tile_points(self._circuit.n, tile.free, tile.fixed, tile.lightest)
        left = points.each(points.missed_by(self._circuit, poll))
        return [sum(1 << (v - 1) for v in ones) for ones in left]

    def overlap(self, tile: Tile, poll: Callable[[], None]) -> tuple[list[int], list[int]]:
        """For each CNF, the inputs that no earlier CNF accepts, and those that no other does."""
        if found := self._in_kernel(tile):
            kernel, first, end = found
            return kernel.overlap(first, end, tile.lightest, tile.heaviest, poll)
        points = tile_points(self._circuit.n, tile.free, tile.fixed, tile.lightest)
        gains = []
        once = 0  # The points that some CNF accepts.
        twice = 0  # Those that two or more do.
        for cnf in self._circuit.cnfs:
            poll()
            accepted = points.accepted_by(cnf, points.all)
            gains.append((accepted & ~once).bit_count())
            twice |= once & accepted
            once |= accepted
        just_once = once ^ twice
        return gains, [points.accepted_by(cnf, just_once).bit_count() for cnf in self._circuit.cnfs]
