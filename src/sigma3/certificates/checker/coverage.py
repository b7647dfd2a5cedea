"""How many inputs of a given weight a circuit misses, by evaluating it on every one of them.

Nothing comes from the certificate here, so this is sound if each input is tried exactly once, and
is struck out exactly when some CNF accepts it.

Each input once. The last variable is fixed to 1 and to 0, again and again, until the inputs that
are left fit a tile. A tile's variables are cut into a low and a high half. An input is then a pair
of assignments, one to each half, whose weights add up to the weight wanted. For each way to share
the weight there is a grid: a row for each high assignment, a column for each low one, and a bit for
each input.

Struck out exactly when accepted. A clause is false where its low half and its high half both are.
So in one row, a CNF rejects the columns that falsify the low half of a clause whose high half the
row falsifies. Many rows falsify the same high halves, so each outcome is worked out once, and a row
looks up its own. A bit stays set while every CNF so far rejects its input.
"""

import functools
import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from .arithmetic import binomial
from .effort import Effort
from .formulas import EMPTY_CLAUSE, TRUE, Clause, Formula, accepts
from .refusals import require

MAX_SIEVED = 1 << 38  # A larger slice is decided only if fixing variables decides it.
MOST_VARIABLES_UNMETERED = 64  # With more, or with a larger slice, that work has a limit:
MAX_SPLITTING = 3_000_000  # so many units, at one for each clause of each partial assignment,
UNITS_PER_ASSIGNMENT = 100  # and these for the assignment itself.

TILE_INPUTS = 1 << 28  # At a bit each, 32 MB.
TILE_CELLS = 1 << 24  # Bytes for the assignments of a tile, and for the lookups of one CNF.
BYTES_FOR_WHOLE_TILES = 1 << 30  # With less memory, tiles are smaller in proportion.
ROWS_PER_BAND = (
    2048  # A thread takes one band of a grid at a time, which fits the processor's cache.
)
CNFS_PER_BATCH = 32  # Between two looks at how many inputs are left.
PAIRS_PER_LOOKUP = 8  # So that a row's choice of outcome fits a byte.
# Once so small a share of the bytes has an input left, the rest is packed into one row.
SPARSE_IN_A_GRID = 1 / 16
SPARSE_IN_ONE_ROW = 1 / 2
HALVES_REMEMBERED = 1 << 16

Assignments = NDArray[np.bool_]
"""Entry [v, i] is variable v in assignment i. Entry [0, i] is always true."""
Packed = NDArray[np.uint8]
"""The same with eight entries to a byte. Entry [0, i] then tells an assignment from padding."""
Entry = TypeVar("Entry", np.bool_, np.uint8)
Half = tuple[int, ...]
"""A clause's literals in one half of the variables, which are numbered from 1 in each."""


class Grid(NamedTuple):
    """An input for each pair of a low and a high assignment."""

    low: Assignments
    high: Assignments


class Band(NamedTuple):
    """Some rows of one grid, with a set bit for each input that no CNF has accepted yet."""

    rows: slice  # Among the tile's high assignments.
    columns: slice  # Among the bytes of the tile's low assignments.
    bits: Packed


class Lookup(NamedTuple):
    """In row h, some of a CNF's clauses reject the columns `outcomes[choice[h]]`."""

    outcomes: Packed
    choice: NDArray[np.uint8]


def assignments_of_weight(variables: int, weight: int) -> Assignments:
    subsets = itertools.combinations(range(1, variables + 1), weight)
    ones = np.array([(0, *subset) for subset in subsets])
    assignments = np.zeros((variables + 1, len(ones)), np.bool_)
    assignments[ones.T, np.arange(len(ones))] = True
    return assignments


def where_false(assignments: NDArray[Entry]) -> dict[int, NDArray[Entry]]:
    """For each literal, the assignments that make it false. Under 0 are all the assignments."""
    everywhere = assignments[0]
    false = {0: everywhere}
    for variable in range(1, len(assignments)):
        false[variable] = everywhere ^ assignments[variable]
        false[-variable] = assignments[variable]
    return false


def where_any_is_false(false: dict[int, NDArray[Entry]], halves: Iterable[Half]) -> NDArray[Entry]:
    """A half is false where all its literals are, so an empty one is false everywhere."""
    somewhere = np.zeros(false[0].shape, false[0].dtype)
    for half in halves:
        literals = [false[literal] for literal in half or (0,)]
        somewhere |= functools.reduce(operator.and_, literals)
    return somewhere


@functools.lru_cache(maxsize=HALVES_REMEMBERED)
def halves_of(clause: Clause, low_variables: int) -> tuple[Half, Half]:
    low = []
    high = []
    for literal in sorted(clause):
        if literal > low_variables:
            high.append(literal - low_variables)
        elif literal < -low_variables:
            high.append(literal + low_variables)
        else:
            low.append(literal)
    return tuple(low), tuple(high)


def paired_halves(formula: Formula, low_variables: int) -> dict[frozenset[Half], list[Half]]:
    """The clauses in pairs: some high halves, and the low halves that occur with just those.

    So the formula is false where, in some pair, a high half is false and a low half is too.
    """
    partners: defaultdict[Half, set[Half]] = defaultdict(set)
    for clause in formula:
        low, high = halves_of(clause, low_variables)
        partners[low].add(high)
    pairs: defaultdict[frozenset[Half], list[Half]] = defaultdict(list)
    for low, highs in partners.items():
        pairs[frozenset(highs)].append(low)
    return pairs


def bands_of(lows: list[Packed], highs: list[Assignments]) -> Iterator[Band]:
    """With all bits set. The grids' assignments stand side by side, in this order."""
    first_row = 0
    first_column = 0
    for low, high in zip(lows, highs, strict=True):
        end_row = first_row + high.shape[1]
        columns = slice(first_column, first_column + low.shape[1])
        for start in range(first_row, end_row, ROWS_PER_BAND):
            end = min(start + ROWS_PER_BAND, end_row)
            yield Band(slice(start, end), columns, np.tile(low[0], (end - start, 1)))
        first_row = end_row
        first_column = columns.stop


def strike_out(batch: list[list[Lookup]], band: Band) -> int:
    """Clears the bits of the inputs that these CNFs accept. Returns how many bytes are left."""
    for lookups in batch:
        by_lookup = (
            outcomes[:, band.columns].take(choice[band.rows], axis=0)
            for outcomes, choice in lookups
        )
        rejected = next(by_lookup)
        for more in by_lookup:
            rejected |= more
        np.bitwise_and(band.bits, rejected, out=band.bits)
    return int(np.count_nonzero(band.bits))


class Tile:
    """Grids on the same variables, and which of their inputs no CNF has accepted yet."""

    def __init__(self, grids: list[Grid]) -> None:
        lows = [np.packbits(grid.low, axis=1) for grid in grids]
        highs = [grid.high for grid in grids]
        self._low = np.hstack(lows)
        self._high = np.hstack(highs)
        self._low_false = where_false(self._low)
        self._high_false = where_false(self._high)
        self.rows = self._high.shape[1]
        self.bands = list(bands_of(lows, highs))

    def lookups_for(self, formula: Formula) -> list[Lookup]:
        """At least one. The formula rejects an input exactly if one of them does."""
        pairs = paired_halves(formula, len(self._low) - 1)
        in_every_row = where_any_is_false(self._low_false, pairs.pop(frozenset({()}), []))
        others = list(pairs.items())
        count = len(others) // PAIRS_PER_LOOKUP + 1
        lookups = []
        for first in range(count):
            # Bit i of a row's choice says that the row falsifies a high half of pair i. So each
            # pair doubles the outcomes: the new ones also reject what its low halves do.
            outcomes = in_every_row[np.newaxis]
            choice = np.zeros(self.rows, np.uint8)
            for bit, (highs, lows) in enumerate(others[first::count]):
                rejected = where_any_is_false(self._low_false, lows)
                outcomes = np.vstack([outcomes, outcomes | rejected])
                choice |= where_any_is_false(self._high_false, highs) * np.uint8(1 << bit)
            lookups.append(Lookup(outcomes, choice))
        return lookups

    def count_left(self) -> int:
        return sum(int(np.bitwise_count(band.bits).sum()) for band in self.bands)

    def left_as_one_row(self) -> Grid:
        """The inputs that are left, with all their variables in the low half."""
        low = np.unpackbits(self._low, axis=1).view(np.bool_)
        pieces = []
        for band in self.bands:
            places = np.flatnonzero(np.unpackbits(band.bits).view(np.bool_))
            rows, columns = np.divmod(places, 8 * band.bits.shape[1])
            low_parts = low.take(8 * band.columns.start + columns, axis=1)
            high_parts = self._high[1:, band.rows].take(rows, axis=1)
            pieces.append(np.vstack([low_parts, high_parts]))
        return Grid(np.hstack(pieces), assignments_of_weight(0, 0))


class Subcube(NamedTuple):
    """The inputs with so many ones among variables 1..free, and what the CNFs say of those."""

    formulas: list[Formula]
    free: int
    ones: int

    def with_last_variable(self, value: int) -> "Subcube":
        true = self.free if value else -self.free
        formulas = []
        for formula in self.formulas:
            left = (clause for clause in formula if true not in clause)
            formulas.append(frozenset(c - {-true} if -true in c else c for c in left))
        return Subcube(formulas, self.free - 1, self.ones - value)

    def shares(self) -> list[tuple[int, int]]:
        """The ways to share the ones between the low half, `free // 2` variables, and the high."""
        low = self.free // 2
        high = self.free - low
        in_low = range(max(0, self.ones - high), min(self.ones, low) + 1)
        return [(ones, self.ones - ones) for ones in in_low]


class Sieve:
    """Counts the missed inputs of some weights, within one limit on the work."""

    def __init__(self, formulas: list[Formula], n: int, weights: range, effort: Effort) -> None:
        self._formulas = formulas
        self._n = n
        self._effort = effort
        fullest = min(weights, key=lambda weight: abs(2 * weight - n))
        self._may_use_tiles = binomial(n, fullest) <= MAX_SIEVED
        self._metered = not self._may_use_tiles or n > MOST_VARIABLES_UNMETERED
        self._units_spent = 0
        scale = min(1, (effort.memory or BYTES_FOR_WHOLE_TILES) / BYTES_FOR_WHOLE_TILES)
        self._tile_inputs = int(scale * TILE_INPUTS)
        self._tile_cells = int(scale * TILE_CELLS)

    def missed(self, weight: int) -> Iterator[int]:
        """The numbers of missed inputs of this weight, in subcubes that together hold each once."""
        total = binomial(self._n, weight)
        done = 0
        pending = [Subcube(self._formulas, self._n, weight)]
        while pending:
            poll = functools.partial(self._effort.report, f"Sieving weight {weight}", done, total)
            poll()
            subcube = pending.pop()
            satisfiable = [formula for formula in subcube.formulas if EMPTY_CLAUSE not in formula]
            subcube = subcube._replace(formulas=satisfiable)
            if self._metered:
                self._units_spent += UNITS_PER_ASSIGNMENT + sum(map(len, satisfiable))
                within = self._units_spent < MAX_SPLITTING
                require(within, f"weight {weight} is too much for this checker")
            missed = self._missed_at_once(subcube, poll)
            if missed is None:
                pending += [subcube.with_last_variable(1), subcube.with_last_variable(0)]
            else:
                done += binomial(subcube.free, subcube.ones)
                yield missed

    def _missed_at_once(self, subcube: Subcube, poll: Callable[[], None]) -> int | None:
        """None if another variable must be fixed first. It then has inputs with either value."""
        inputs = binomial(subcube.free, subcube.ones)
        if not subcube.formulas:
            return inputs
        if TRUE in subcube.formulas:
            return 0
        if inputs == 1:  # It is all 0s or all 1s.
            ones = set(range(1, subcube.ones + 1))
            return 0 if any(accepts(formula, ones) for formula in subcube.formulas) else 1
        if self._may_use_tiles and self._fits_a_tile(subcube, inputs):
            return self._missed_in_a_tile(subcube, poll)
        return None

    def _fits_a_tile(self, subcube: Subcube, inputs: int) -> bool:
        if inputs > self._tile_inputs:
            return False
        high = subcube.free - subcube.free // 2
        rows = sum(math.comb(high, ones) for _, ones in subcube.shares())
        # A row has its assignment, and a byte for each lookup, which serves four clauses or more.
        cells_a_row = subcube.free + max(map(len, subcube.formulas)) // 4
        return min(inputs * subcube.free, rows * cells_a_row) <= self._tile_cells

    def _missed_in_a_tile(self, subcube: Subcube, poll: Callable[[], None]) -> int:
        low = subcube.free // 2
        high = subcube.free - low
        grids = [
            Grid(assignments_of_weight(low, low_ones), assignments_of_weight(high, high_ones))
            for low_ones, high_ones in subcube.shares()
        ]

        def distinct_low_halves(formula: Formula) -> int:
            return len({halves_of(clause, low)[0] for clause in formula})

        untried = sorted(subcube.formulas, key=distinct_low_halves)  # The cheapest come first.
        while True:
            tile = Tile(grids)
            untried = self._strike_until_sparse(tile, untried, poll)
            if not untried:
                return tile.count_left()
            grids = [tile.left_as_one_row()]

    def _strike_until_sparse(
        self, tile: Tile, untried: list[Formula], poll: Callable[[], None]
    ) -> list[Formula]:
        """Returns the CNFs that are still to be tried: none, if no input is left."""
        size = sum(band.bits.size for band in tile.bands)
        sparse = size * (SPARSE_IN_A_GRID if tile.rows > 1 else SPARSE_IN_ONE_ROW)
        cells_a_cnf = tile.rows * max(map(len, untried)) / 4
        batch_size = max(1, min(CNFS_PER_BATCH, int(self._tile_cells / cells_a_cnf)))
        bytes_left = size
        with ThreadPoolExecutor(self._effort.jobs) as threads:
            while untried and bytes_left > sparse:
                poll()
                batch = [tile.lookups_for(formula) for formula in untried[:batch_size]]
                untried = untried[batch_size:]
                bytes_left = sum(threads.map(functools.partial(strike_out, batch), tile.bands))
        return untried if bytes_left else []
