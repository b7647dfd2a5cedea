"""What the rectangles of a partition accept, block by block and for all weights at once.

This is the subset construction, with the blocks' inputs as letters. After some blocks, a state is
the tails that are still alive. Its edges part the next block's inputs by the state that they lead
to, so each input of the circuit takes just one path. It is missed if that path ends with no tail
alive, and the tallies of such paths are summed from the last block back.

Equal states merge, so a regular construction has few. Others may have exponentially many, which
cannot be foreseen, so the work is counted in steps and given up at a limit.

After some blocks, all rectangles with the same beginning are alive on the same inputs, so only the
set of their endings matters. Such a set is a tail, and beginnings with equal sets share it.

A tally is the polynomial Σ count(w)·x^w, evaluated at a power of two that no count reaches. So the
sum of two is that of a disjoint union, and their product that of all pairs, on disjoint variables.

A set of a block's inputs is a truth table: an integer with one bit for each input.
"""

from collections import Counter
from collections.abc import Callable, Iterator

from sigma3.analysis.verdict.blocks.partition import Partition, Rectangle, layers
from sigma3.common.errors import Sigma3Error

Tally = int

NO_INPUT: Tally = 0
EMPTY_INPUT: Tally = 1  # The one input on no variables.


class Tallies:
    """Makes and reads tallies of inputs on up to n variables.

    >>> tallies = Tallies(4)
    >>> either = tallies.of_table(0b1110, 2)
    >>> [tallies.count(either * either, weight) for weight in range(5)]
    [0, 0, 4, 4, 1]
    """

    def __init__(self, n: int) -> None:
        self._digit_bits = n + 1  # A count is at most 2^n.
        self._digit_mask = (1 << self._digit_bits) - 1

    def of_table(self, table: int, size: int) -> Tally:
        """The inputs that a truth table on `size` variables accepts."""
        tally = NO_INPUT
        for weight, layer in enumerate(layers(size)):
            count = (table & layer).bit_count()
            tally += count << (weight * self._digit_bits)
        return tally

    def count(self, tally: Tally, weight: int) -> int:
        if weight < 0:
            return 0
        return (tally >> (weight * self._digit_bits)) & self._digit_mask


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


State = frozenset[tuple[int, int]]
"""Each tail that is alive, and in how many ways, counted up to `most`."""

Box = tuple[int, ...]
"""A truth table for each block, whose inputs all weigh the same. It holds all their
combinations."""

_Edge = tuple[State, int]
"""The next state, and the block's inputs that lead to it."""

_NONE_ALIVE = State()
_ONE_ALIVE = State({(ONLY_TAIL, 1)})  # At the start; and at the end, if just one rectangle accepts.

_TABLE_BITS_PER_STEP = 8192  # On a larger table, an operation takes a step more for each so many.
_STEPS_TO_SPLIT_A_PART = 3  # By no way, one way, or two.
_STEPS_TO_PASS_A_TALLY = 4  # Tallies are long, and this multiplies two.


class TooManyStates(Sigma3Error):
    """The steps that were allowed are spent."""


def _every_input(size: int) -> int:
    inputs = 1 << size
    return (1 << inputs) - 1


class Diagram:
    """A level is the number of blocks that are done, and so the index of the next."""

    def __init__(
        self, partition: Partition, most: int, steps: float, poll: Callable[[], None]
    ) -> None:
        """`most` is 1 to tell what no rectangle accepts, and 2 to tell also what only one does."""
        self.partition = partition
        self._most = most
        self._steps_left = steps
        self._poll = poll
        self._sizes = [len(block) for block in partition.blocks]
        self._tallies = Tallies(sum(self._sizes))
        self._start = _ONE_ALIVE if partition.rectangles else _NONE_ALIVE
        self._edges = self._all_edges()
        self._missed = self._paths_to(_NONE_ALIVE)

    def _spend(self, operations: int, size: int = 0) -> None:
        """Charges for operations on truth tables of `size` variables."""
        self._poll()
        table_bits = 1 << size
        self._steps_left -= operations * (1 + table_bits // _TABLE_BITS_PER_STEP)
        if self._steps_left < 0:
            raise TooManyStates

    def _all_edges(self) -> list[dict[State, list[_Edge]]]:
        """For each level, the edges of each state that some input reaches."""
        all_tails = tails_of(self.partition, self._most, self._poll)
        levels = []
        states = {self._start}
        for size, tails in zip(self._sizes, all_tails, strict=True):
            level = {state: self._edges_of(state, tails, size) for state in states}
            levels.append(level)
            states = {after for edges in level.values() for after, _ in edges}
        return levels

    def _joined(self, state: State, tails: list[Tail], size: int) -> Tail:
        """Where the state's tails lead, all together."""
        joined: Tail = {}
        for tail, ways in state:
            self._spend(len(tails[tail]), size)
            for after, (once, twice) in tails[tail].items():
                # From a tail that is alive in two ways, each way on counts twice.
                add_ways(joined, after, once, once if ways > 1 else twice, self._most)
        return joined

    def _edges_of(self, state: State, tails: list[Tail], size: int) -> list[_Edge]:
        """Starts with all of the block's inputs as one part, and splits it by each next tail."""
        parts: list[tuple[tuple[tuple[int, int], ...], int]] = [((), _every_input(size))]
        for after, (once, twice) in self._joined(state, tails, size).items():
            self._spend(_STEPS_TO_SPLIT_A_PART * len(parts), size)
            never = ~once
            just_once = once ^ twice
            split = []
            for alive, inputs in parts:
                if own := inputs & never:
                    split.append((alive, own))
                if own := inputs & just_once:
                    split.append(((*alive, (after, 1)), own))
                if own := inputs & twice:
                    split.append(((*alive, (after, 2)), own))
            parts = split
        return [(State(alive), inputs) for alive, inputs in parts]

    def _tally(self, inputs: int, level: int) -> Tally:
        size = self._sizes[level]
        self._spend(size + 1, size)  # An operation for each weight.
        return self._tallies.of_table(inputs, size)

    def _paths_to(self, end: State) -> list[dict[State, Tally]]:
        """For each level and state, the inputs of the remaining blocks that lead on to `end`.

        A state from which none does is left out.
        """
        later = {end: EMPTY_INPUT}
        levels = [later]
        for level in reversed(range(len(self._sizes))):
            here = {}
            for state, edges in self._edges[level].items():
                tally = NO_INPUT
                for after, inputs in edges:
                    if after in later:
                        tally += self._tally(inputs, level) * later[after]
                if tally != NO_INPUT:
                    here[state] = tally
            levels.append(here)
            later = here
        return levels[::-1]

    def _missed_from(self, level: int, state: State, weight: int) -> int:
        return self._tallies.count(self._missed[level].get(state, NO_INPUT), weight)

    def missed(self, weight: int) -> int:
        """How many inputs of this weight no rectangle accepts."""
        return self._missed_from(0, self._start, weight)

    def missed_boxes(self, weight: int) -> Iterator[Box]:
        """The same inputs, as boxes that share none. The tallies keep the walk out of dead ends."""
        pending: list[tuple[State, int, Box]] = [(self._start, weight, ())]
        while pending:
            state, weight_left, box = pending.pop()
            level = len(box)
            if not self._missed_from(level, state, weight_left):
                continue
            if level == len(self._sizes):
                yield box
                continue
            self._poll()
            for after, inputs in self._edges[level][state]:
                if after not in self._missed[level + 1]:
                    continue
                for own_weight, layer in enumerate(layers(self._sizes[level])):
                    if side := inputs & layer:
                        pending.append((after, weight_left - own_weight, (*box, side)))

    def alone(self, weights: range) -> list[int]:
        """For each rectangle, its inputs of these weights that no other accepts. Pre: `most` is 2.

        Each rectangle is followed through the diagram, on the inputs that it accepts. Those that
        end with just one way alive are its own. Rectangles that begin alike share the work.
        """
        useful = self._paths_to(_ONE_ALIVE)
        reached: dict[Rectangle, dict[State, Tally]] = {(): {self._start: EMPTY_INPUT}}
        for level in range(len(self._sizes)):
            reached = self._followed(reached, level, useful[level + 1])
        own_inputs = (
            reached[rectangle].get(_ONE_ALIVE, NO_INPUT) for rectangle in self.partition.rectangles
        )
        return [sum(self._tallies.count(tally, w) for w in weights) for tally in own_inputs]

    def _followed(
        self, earlier: dict[Rectangle, dict[State, Tally]], level: int, useful: dict[State, Tally]
    ) -> dict[Rectangle, dict[State, Tally]]:
        """One block further: for each beginning, the inputs that it accepts, by their state."""
        moves: dict[tuple[State, int], list[tuple[State, Tally]]] = {}
        reached: dict[Rectangle, dict[State, Tally]] = {
            rectangle[: level + 1]: {} for rectangle in self.partition.rectangles
        }
        for beginning, tallies in reached.items():
            piece = beginning[-1]
            for state, so_far in earlier[beginning[:-1]].items():
                if (state, piece) not in moves:
                    moves[state, piece] = self._moves(state, piece, level, useful)
                self._spend(1 + _STEPS_TO_PASS_A_TALLY * len(moves[state, piece]))
                for after, tally in moves[state, piece]:
                    tallies[after] = tallies.get(after, NO_INPUT) + so_far * tally
        return reached

    def _moves(
        self, state: State, piece: int, level: int, useful: dict[State, Tally]
    ) -> list[tuple[State, Tally]]:
        """The state's edges to `useful` ones, on just the inputs that this piece accepts."""
        table = self.partition.tables[level][piece]
        moves = []
        for after, inputs in self._edges[level][state]:
            if after in useful and (accepted := inputs & table):
                moves.append((after, self._tally(accepted, level)))
        return moves
