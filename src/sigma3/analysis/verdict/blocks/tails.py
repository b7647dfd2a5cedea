"""The rectangles of a partition, merged where they end alike.

After some blocks, all rectangles with the same beginning are alive on the same inputs, so only the
set of their endings matters. Such a set is a tail, and beginnings with equal sets share it. The
tails are numbered block by block, from the last: there, the one tail is the empty ending.
"""

from collections import Counter
from collections.abc import Callable

from sigma3.analysis.verdict.blocks.partition import Partition, Rectangle

Tail = dict[int, tuple[int, int]]
"""For each tail of the next block, two truth tables of this one: the inputs that lead there at all,
and those that lead there in two ways or more."""

ONLY_TAIL = 0  # The number of the one tail before the first block, and of that after the last.

_Branch = tuple[int, int, int]
"""The number of a truth table, the tail that it leads to, and in how many ways."""


def add_ways(tail: Tail, after: int, once: int, twice: int, most: int) -> None:
    """Lets more inputs lead to the tail `after`. The ways are counted up to `most`, 1 or 2."""
    once_before, twice_before = tail.get(after, (0, 0))
    if most == 1:
        tail[after] = once_before | once, 0
    else:
        tail[after] = once_before | once, twice_before | twice | (once_before & once)


def _tail_of(branches: frozenset[_Branch], tables: list[int], most: int) -> Tail:
    tail: Tail = {}
    for piece, after, ways in branches:
        table = tables[piece]
        add_ways(tail, after, table, table if ways > 1 else 0, most)
    return tail


def tails_of(partition: Partition, most: int, poll: Callable[[], None]) -> list[list[Tail]]:
    """For each block, the tails that start at it."""
    # For each beginning, its tail and in how many ways it leads there. A rectangle may be repeated.
    leads_to = {
        rectangle: (ONLY_TAIL, min(copies, most))
        for rectangle, copies in Counter(partition.rectangles).items()
    }
    levels = []
    for tables in reversed(partition.tables):
        poll()
        branches_after: dict[Rectangle, list[_Branch]] = {}
        for beginning, (after, ways) in leads_to.items():
            branches_after.setdefault(beginning[:-1], []).append((beginning[-1], after, ways))

        numbers: dict[frozenset[_Branch], int] = {}
        leads_to = {}
        for beginning, branches in branches_after.items():
            number = numbers.setdefault(frozenset(branches), len(numbers))
            leads_to[beginning] = number, 1
        levels.append([_tail_of(branches, tables, most) for branches in numbers])
    return levels[::-1]
