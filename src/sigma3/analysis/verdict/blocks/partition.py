"""Finds the blocks, and writes each CNF as a word with one truth table for each."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from sigma3 import _kernel
from sigma3.circuits.model import Circuit, Cnf, literal_count, packed

Block = tuple[int, ...]
Word = tuple[int, ...]

MOST_WORDS_A_CNF = 64  # The checker has the same limit.

_MOST_VARIABLES, _LARGEST_BLOCK, _SMALL_BLOCK = 400, 22, 16
_MOST_STRAYS = 64
_MOST_TABLE_BITS = 1 << 34


@lru_cache(maxsize=4)
def columns(size: int) -> list[int]:
    """The truth table of each variable of a block: bit x of table i is bit i of x."""
    tables: list[int] = []
    for i in range(size):
        tables = [*(table | table << (1 << i) for table in tables), (1 << (1 << i)) - 1 << (1 << i)]
    return tables


@lru_cache(maxsize=4)
def layers(size: int) -> list[int]:
    """The truth table of each weight."""
    tables = [1]
    for i in range(size):
        tables = [same | less << (1 << i) for less, same in itertools.pairwise([0, *tables, 0])]
    return tables


def _components(n: int, pairs: Iterator[tuple[int, int]]) -> list[Block]:
    block_of = [{v} for v in range(1, n + 1)]
    for u, v in pairs:
        if block_of[u] is not block_of[v]:
            joined = block_of[u] | block_of[v]
            for member in joined:
                block_of[member - 1] = joined
    return sorted({tuple(sorted(block)) for block in block_of})


def find_blocks(circuit: Circuit, poll: Callable[[], None]) -> list[Block] | None:
    """The components of the clauses, less the ties that only a few CNFs make."""
    if not 0 < (n := circuit.n) <= _MOST_VARIABLES:
        return None
    together = _kernel.times_together(n, [*map(packed, circuit.cnfs)], _LARGEST_BLOCK, poll)
    ties = [(times, *divmod(place, n)) for place, times in enumerate(together) if times]
    found = None
    for few in (0, *(1 << i for i in range(min(_MOST_STRAYS, circuit.size // 2).bit_length()))):
        blocks = _components(n, ((u, v) for times, u, v in ties if times > few))
        if max(map(len, blocks)) <= _SMALL_BLOCK and (not found or few <= circuit.size // 8):
            return blocks
        fits = sum(circuit.size << len(block) for block in blocks) <= _MOST_TABLE_BITS
        found = found or (blocks if fits and max(map(len, blocks)) <= _LARGEST_BLOCK else None)
    return found


def seconds_to_cut(circuit: Circuit, blocks: Sequence[Block]) -> float:
    tables = sum(1 << len(block) for block in blocks) * circuit.size
    return literal_count(circuit.cnfs) / 1e8 + tables / 5e9 + circuit.size * len(blocks) / 1e6


@dataclass
class Partition:
    """A word accepts the inputs that each of its tables accepts.

    A CNF with no crossing clause is one word. One with a few is several words that share no input,
    since such a clause is an OR of its parts in the blocks. The others are the strays.
    """

    blocks: Sequence[Block]
    tables: list[list[int]]
    words: list[Word] = field(default_factory=list)
    owners: list[int] = field(default_factory=list)  # The CNF of each word, from 0.
    strays: list[int] = field(default_factory=list)


def _choices(cnf: Cnf, blocks: Sequence[Block]) -> list[list[dict[int, int]]] | None:
    """For each crossing clause, the ways to satisfy it: by one block, and by none before it."""
    place = {v: (b, i) for b, block in enumerate(blocks) for i, v in enumerate(block)}
    choices: list[list[dict[int, int]]] = []
    for clause in cnf.clauses:
        if len({place[abs(v)][0] for v in clause}) > 1:
            parts: dict[int, int] = {}
            for literal in clause:
                block, i = place[abs(literal)]
                column = columns(len(blocks[block]))[i]
                parts[block] = parts.get(block, 0) | (column if literal > 0 else ~column)
            order = list(parts)
            choices.append(
                [
                    {b: ~parts[b] for b in order[:i]} | {own: parts[own]}
                    for i, own in enumerate(order)
                ]
            )
            if math.prod(map(len, choices)) > MOST_WORDS_A_CNF:
                return None
    return choices


def cut(circuit: Circuit, blocks: Sequence[Block], poll: Callable[[], None]) -> Partition | None:
    """None if there are too many strays."""
    cnfs = [*map(packed, circuit.cnfs)]
    tables, pieces, crossing = _kernel.cut_into_pieces(circuit.n, cnfs, blocks, poll)
    if sum(map(bool, crossing)) > 2 * _MOST_STRAYS:
        return None
    partition = Partition(blocks, [[int.from_bytes(t, "little") for t in own] for own in tables])
    for index, word in enumerate(zip(*[iter(pieces)] * len(blocks), strict=True)):
        if not crossing[index]:
            partition.words.append(word)
            partition.owners.append(index)
        elif (choices := _choices(circuit.cnfs[index], blocks)) is None:
            partition.strays.append(index)
        else:
            for chosen in itertools.product(*choices):
                narrowed = list(word)
                for block, table in (item for way in chosen for item in way.items()):
                    own = partition.tables[block]
                    own.append(own[narrowed[block]] & table)
                    narrowed[block] = len(own) - 1
                partition.words.append(tuple(narrowed))
                partition.owners.append(index)
    return partition if len(partition.strays) < circuit.size else None
