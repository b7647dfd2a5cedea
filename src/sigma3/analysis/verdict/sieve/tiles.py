"""The inputs of a range of weights, cut into tiles: the unit of threads, checkpoints, clusters.

The sieve tries every input on the CNFs, many inputs at a time, and strikes out those accepted. The
kernel does so subcube by subcube. Where the weights are so extreme that its subcubes would be
nearly empty, Python lists just the inputs wanted. Checkpoints name their tiles, so a change to how
the tiles are cut makes stored ones useless.
"""

import contextlib
import math
import os
import threading
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from sigma3 import _kernel
from sigma3.analysis import costs
from sigma3.analysis.verdict.sieve.bitslices import tile_points
from sigma3.circuits.model import Circuit, Model, literal_count, packed
from sigma3.common import log
from sigma3.common.control import Control, in_threads
from sigma3.common.errors import InputError
from sigma3.common.numerals import binomial, fits_a_float

if TYPE_CHECKING:
    from sigma3.analysis.verdict.sieve.checkpoint import Checkpoint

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
        for_the_planes = 8 * n
        return points * (literals + for_the_planes) / costs.PYTHON_SIEVE_LITERALS
    # A point meets CNFs until one accepts it; heavier points are accepted far sooner.
    first = binomial(n, lightest)
    clauses_met = literals / 4 * min(1, first / max(1, accepted))  # At four literals a clause.
    however_soon_accepted = 100
    return (first * clauses_met + points * however_soon_accepted) / costs.KERNEL_SIEVE_CLAUSES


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

    def runner(self, control: Control) -> "Runner":
        """On this machine's threads."""
        return lambda tiles, first_only: in_threads(
            lambda tile, poll: self.sift(tile, first_only, poll), tiles, self._jobs, control
        )

    def missed(self, tile: Tile, poll: Callable[[], None]) -> list[int]:
        """The inputs that no CNF accepts, bit v - 1 giving variable v. Pre: one weight."""
        if found := self._in_kernel(tile):
            kernel, first, end = found
            return kernel.missed(first, end, tile.lightest, poll)
        points = tile_points(self._circuit.n, tile.free, tile.fixed, tile.lightest)
        return list(points.masks(points.missed_by(self._circuit, poll)))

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


Runner = Callable[[Sequence[Tile], bool], Generator[tuple[int, Tally], None, None]]
"""Sifts tiles, with `first_only` or not, and yields each one's index and tally in any order."""


@dataclass
class Sweep:
    """What the finished tiles show. It stays true if the sweep is stopped half way."""

    points: int = 0
    missed: int = 0
    first: Model | None = None  # The miss in the earliest tile, whatever order they finish in.

    def run(
        self,
        tiles: Sequence[Tile],
        first_only: bool,
        runner: Runner,
        checkpoint: "Checkpoint | None",
        report: Callable[[int, int], None],
    ) -> None:
        """With `first_only`, ends once every tile before the first miss is done."""
        done = [False] * len(tiles)
        first_miss_at = len(tiles)
        first_not_done = 0
        sizes = _sizes(tiles)
        total = sum(sizes)

        def take(index: int, tally: Tally) -> bool:
            """Returns whether the sweep may end."""
            nonlocal first_miss_at, first_not_done
            done[index] = True
            self.points += sizes[index]
            self.missed += tally.missed
            if tally.missed and index < first_miss_at:
                first_miss_at = index
                self.first = tally.first
            while first_not_done < len(tiles) and done[first_not_done]:
                first_not_done += 1
            return first_only and first_not_done > first_miss_at

        if checkpoint:
            for index, tile in enumerate(tiles):
                tally = checkpoint.recall(tile)
                if tally and take(index, tally):
                    return
        waiting = [index for index in range(len(tiles)) if not done[index]]
        log.info("%d of %d tiles are still to sift", len(waiting), len(tiles))
        report(self.points, total)
        with contextlib.closing(runner([tiles[i] for i in waiting], first_only)) as finished:
            for position, tally in finished:
                index = waiting[position]
                if checkpoint:
                    checkpoint.record(tiles[index], tally)
                if take(index, tally):
                    return
                report(self.points, total)


def _sizes(tiles: Sequence[Tile]) -> list[int]:
    """Each tile's number of points. Most tiles share it with many others, so it is kept."""
    by_shape: dict[tuple[int, int, int], int] = {}
    sizes = []
    for tile in tiles:
        ones = tile.fixed.bit_count()
        shape = tile.free, tile.lightest - ones, tile.heaviest - ones
        if shape not in by_shape:
            by_shape[shape] = tile.points
        sizes.append(by_shape[shape])
    return sizes
