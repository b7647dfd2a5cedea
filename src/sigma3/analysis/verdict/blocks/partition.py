"""Finds the blocks, and writes each CNF as a rectangle with one truth table for each.

Two variables are tied by a CNF if its clauses connect them. The blocks are the components of these
ties. If they come out too large, the ties that only a few CNFs make are dropped, and those CNFs
then have clauses that cross. A truth table is an integer, whose bit x is the value on input x.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from sigma3 import _kernel
from sigma3.analysis import costs
from sigma3.circuits.model import Circuit, Cnf, literal_count, packed

Block = tuple[int, ...]
Rectangle = tuple[int, ...]
_Way = dict[int, int]
"""A way to satisfy a crossing clause: for some blocks, the truth table that must hold there."""

MOST_RECTANGLES_PER_CNF = 64  # The checker has the same limit.

_MOST_VARIABLES = 400  # The ties are counted for every pair of variables.
_LARGEST_BLOCK = 22  # One truth table then takes half a megabyte.
_SMALL_BLOCK = 16  # Up to here tables are cheap, so it does not pay to drop more ties.
_MOST_STRAYS = 64  # Each is tried on every input that the rectangles miss.
_MOST_CROSSING_CNFS = 2 * _MOST_STRAYS  # Some of them still become rectangles.
_CNFS_PER_STRAY = 8  # Where large blocks would do, small ones are worth only one stray in so many.
_MOST_TABLE_BITS = 1 << 34  # 2 GB, if no two CNFs share a table.

_SIZES_KEPT = 4  # Blocks seldom have more sizes, and the tables of a large one take megabytes.


@lru_cache(maxsize=_SIZES_KEPT)
def columns(size: int) -> list[int]:
    """The truth table of each variable of a block: bit x of table i is bit i of x."""
    tables: list[int] = []
    for i in range(size):
        half = 1 << i  # Variable i doubles the inputs, and is true on the upper half.
        tables = [table | (table << half) for table in tables]
        tables.append(((1 << half) - 1) << half)
    return tables


@lru_cache(maxsize=_SIZES_KEPT)
def layers(size: int) -> list[int]:
    """The truth table of each weight."""
    tables = [1]
    for i in range(size):
        half = 1 << i  # On the upper half, the other variables must weigh one less.
        tables = [same | (less << half) for less, same in itertools.pairwise([0, *tables, 0])]
    return tables


def _components(n: int, pairs: Iterator[tuple[int, int]]) -> list[Block]:
    """The pairs count variables from 0, and the blocks from 1."""
    block_of = [{v} for v in range(1, n + 1)]
    for u, v in pairs:
        if block_of[u] is not block_of[v]:
            joined = block_of[u] | block_of[v]
            for member in joined:
                block_of[member - 1] = joined
    return sorted({tuple(sorted(block)) for block in block_of})


def _numbers_of_few(size: int) -> Iterator[int]:
    """0, 1, 2, 4, …: how many of the CNFs may make a tie that is dropped."""
    yield 0
    few = 1
    while few <= min(_MOST_STRAYS, size // 2):
        yield few
        few *= 2


def find_blocks(circuit: Circuit, poll: Callable[[], None]) -> list[Block] | None:
    """The components of the clauses, less the ties that only a few CNFs make."""
    n = circuit.n
    if not 0 < n <= _MOST_VARIABLES:
        return None
    together = _kernel.times_together(n, [*map(packed, circuit.cnfs)], _LARGEST_BLOCK, poll)
    ties = [(times, *divmod(place, n)) for place, times in enumerate(together) if times]
    large_blocks = None  # The first that would do.
    for few in _numbers_of_few(circuit.size):
        blocks = _components(n, ((u, v) for times, u, v in ties if times > few))
        largest = max(map(len, blocks))
        worth_the_strays = not large_blocks or few <= circuit.size // _CNFS_PER_STRAY
        if largest <= _SMALL_BLOCK and worth_the_strays:
            return blocks
        fits = largest <= _LARGEST_BLOCK and _table_bits(circuit, blocks) <= _MOST_TABLE_BITS
        if fits and not large_blocks:
            large_blocks = blocks
    return large_blocks


def _table_bits(circuit: Circuit, blocks: Sequence[Block]) -> int:
    return circuit.size * sum(1 << len(block) for block in blocks)


def seconds_to_cut(circuit: Circuit, blocks: Sequence[Block]) -> float:
    return (
        literal_count(circuit.cnfs) / costs.CUT_LITERALS
        + _table_bits(circuit, blocks) / costs.CUT_TABLE_BITS
        + circuit.size * len(blocks) / costs.CUT_PIECES
    )


@dataclass
class Partition:
    """A rectangle accepts the inputs that each of its tables accepts.

    A CNF with no crossing clause is one rectangle. One with a few is several rectangles that share
    no input, since such a clause is an OR of its parts in the blocks. The others are the strays.
    """

    blocks: Sequence[Block]
    tables: list[list[int]]
    rectangles: list[Rectangle] = field(default_factory=list)
    owners: list[int] = field(default_factory=list)  # The CNF of each rectangle, from 0.
    strays: list[int] = field(default_factory=list)

    def add(self, rectangle: Rectangle, owner: int) -> None:
        self.rectangles.append(rectangle)
        self.owners.append(owner)

    def narrowed(self, rectangle: Rectangle, ways: Sequence[_Way]) -> Rectangle:
        """The rectangle on just the inputs that take all these ways. Its new tables are added."""
        pieces = list(rectangle)
        for way in ways:
            for block, table in way.items():
                tables = self.tables[block]
                tables.append(tables[pieces[block]] & table)
                pieces[block] = len(tables) - 1
        return tuple(pieces)


def _ways(parts: dict[int, int]) -> list[_Way]:
    """A clause with these parts holds by one of them, and by none before it."""
    ways = []
    none_before: _Way = {}
    for block, table in parts.items():
        ways.append(none_before | {block: table})
        none_before[block] = ~table
    return ways


def _choices(cnf: Cnf, blocks: Sequence[Block]) -> list[list[_Way]] | None:
    """For each crossing clause, the ways to satisfy it. None if they make too many rectangles."""
    place = {v: (b, i) for b, block in enumerate(blocks) for i, v in enumerate(block)}
    choices = []
    for clause in cnf.clauses:
        if len({place[abs(v)][0] for v in clause}) <= 1:
            continue
        parts: dict[int, int] = {}
        for literal in clause:
            block, i = place[abs(literal)]
            column = columns(len(blocks[block]))[i]
            parts[block] = parts.get(block, 0) | (column if literal > 0 else ~column)
        choices.append(_ways(parts))
        if math.prod(map(len, choices)) > MOST_RECTANGLES_PER_CNF:
            return None
    return choices


def cut(circuit: Circuit, blocks: Sequence[Block], poll: Callable[[], None]) -> Partition | None:
    """None if there are too many strays."""
    cnfs = [*map(packed, circuit.cnfs)]
    tables, pieces, crossing = _kernel.cut_into_pieces(circuit.n, cnfs, blocks, poll)
    if len(crossing) - crossing.count(0) > _MOST_CROSSING_CNFS:
        return None
    partition = Partition(blocks, [[int.from_bytes(t, "little") for t in own] for own in tables])
    # The pieces come CNF by CNF, one for each block.
    by_block = [pieces[block :: len(blocks)] for block in range(len(blocks))]
    for index, rectangle in enumerate(zip(*by_block, strict=True)):
        if not crossing[index]:
            partition.add(rectangle, index)
            continue
        choices = _choices(circuit.cnfs[index], blocks)
        if choices is None:
            partition.strays.append(index)
            continue
        for ways in itertools.product(*choices):
            partition.add(partition.narrowed(rectangle, ways), index)
    return partition if len(partition.strays) < circuit.size else None
