"""What the words of a partition accept, block by block and for all weights at once.

Words that begin alike and have the same set of endings are one tail. After some blocks, a state is
the tails that are still alive. Equal states merge, so a regular construction has few.

A tally counts inputs by weight in one integer, with n + 1 bits for each weight. The product of two
tallies is then the tally of all their pairs.
"""

from collections import Counter
from collections.abc import Callable, Iterator

from sigma3.analysis.verdict.blocks.partition import Partition, Word, layers
from sigma3.errors import Sigma3Error

State = frozenset[tuple[int, int]]
"""Each tail that is alive, and how many words have led to it, counted up to `most`."""

Box = tuple[int, ...]
"""A truth table for each block, whose inputs all weigh the same. It holds all their
combinations."""

_Tail = dict[int, tuple[int, int]]  # The inputs that lead to each next tail: at all, and twice.

STEPS_A_SECOND = 3_000_000
_NONE, _ONE = State(), State({(0, 1)})


class TooManyStates(Sigma3Error):
    """The steps that were allowed are spent."""


class Diagram:
    def __init__(
        self, partition: Partition, most: int, steps: float, poll: Callable[[], None]
    ) -> None:
        """`most` is 1 to tell what no word accepts, and 2 to tell also what only one does."""
        self.partition, self._most, self._steps, self._poll = partition, most, steps, poll
        self._sizes = [len(block) for block in partition.blocks]
        self._digit = sum(self._sizes) + 1
        self._start = _ONE if partition.words else _NONE
        self._edges: list[dict[State, list[tuple[State, int]]]] = []
        states = {self._start}
        for size, tails in zip(self._sizes, self._tails(), strict=True):
            self._edges.append({state: self._step(state, tails, size) for state in states})
            states = {after for edges in self._edges[-1].values() for after, _ in edges}
        self._missed = self._tallies(_NONE)

    def _spend(self, steps: int, size: int = 0) -> None:
        self._poll()
        self._steps -= steps * (1 + (1 << size) // 8192)
        if self._steps < 0:
            raise TooManyStates

    def _tails(self) -> list[list[_Tail]]:
        ends = {
            word: (0, min(times, self._most))
            for word, times in Counter(self.partition.words).items()
        }
        levels: list[list[_Tail]] = []
        for tables in reversed(self.partition.tables):
            self._poll()
            endings: dict[Word, list[tuple[int, int, int]]] = {}
            for word, end in ends.items():
                endings.setdefault(word[:-1], []).append((word[-1], *end))
            number: dict[frozenset[tuple[int, int, int]], int] = {}
            ends = {
                word: (number.setdefault(frozenset(own), len(number)), 1)
                for word, own in endings.items()
            }
            levels.append([{} for _ in number])
            for tail, own in zip(levels[-1], number, strict=True):
                for piece, after, times in own:
                    self._add(tail, after, tables[piece], tables[piece] * (times - 1))
        return levels[::-1]

    def _add(self, tail: _Tail, after: int, once: int, twice: int) -> None:
        before, before_twice = tail.get(after, (0, 0))
        tail[after] = before | once, before_twice | twice | before & once if self._most > 1 else 0

    def _step(self, state: State, tails: list[_Tail], size: int) -> list[tuple[State, int]]:
        """The block's inputs, parted by the state that they lead to."""
        joined: _Tail = {}
        for tail, times in state:
            self._spend(len(tails[tail]), size)
            for after, (once, twice) in tails[tail].items():
                self._add(joined, after, once, once if times > 1 else twice)
        parts: list[tuple[tuple[tuple[int, int], ...], int]] = [((), (1 << (1 << size)) - 1)]
        for after, (once, twice) in joined.items():
            self._spend(3 * len(parts), size)
            ways = ((), ~once), (((after, 1),), once ^ twice), (((after, 2),), twice)
            parts = [
                (alive + more, both)
                for alive, inputs in parts
                for more, own in ways
                if (both := inputs & own)
            ]
        return [(State(alive), inputs) for alive, inputs in parts]

    def _tally(self, inputs: int, size: int) -> int:
        self._spend(size + 1, size)
        return sum(
            (inputs & layer).bit_count() << w * self._digit for w, layer in enumerate(layers(size))
        )

    def _tallies(self, end: State) -> list[dict[State, int]]:
        """For each number of blocks done and each state, the rest of the inputs that lead to
        `end`."""
        tallies = [{end: 1}]
        for size, level in zip(reversed(self._sizes), reversed(self._edges), strict=True):
            later = tallies[-1]
            sums = {
                state: sum(
                    self._tally(inputs, size) * later[after]
                    for after, inputs in edges
                    if after in later
                )
                for state, edges in level.items()
            }
            tallies.append({state: tally for state, tally in sums.items() if tally})
        return tallies[::-1]

    def _of_weight(self, tally: int, weight: int) -> int:
        return tally >> weight * self._digit & (1 << self._digit) - 1 if weight >= 0 else 0

    def missed(self, weight: int) -> int:
        return self._of_weight(self._missed[0].get(self._start, 0), weight)

    def missed_boxes(self, weight: int) -> Iterator[Box]:
        """They share no input."""
        pending: list[tuple[State, int, Box]] = [(self._start, weight, ())]
        while pending:
            state, left, box = pending.pop()
            if not self._of_weight(self._missed[len(box)].get(state, 0), left):
                continue
            if len(box) == len(self._sizes):
                yield box
                continue
            self._poll()
            for after, inputs in self._edges[len(box)][state]:
                for w, layer in enumerate(layers(self._sizes[len(box)])):
                    if after in self._missed[len(box) + 1] and inputs & layer:
                        pending.append((after, left - w, (*box, inputs & layer)))

    def alone(self, weight: int) -> list[int]:
        """For each word, its inputs of this weight that no other accepts. Pre: `most` is 2."""
        useful, tables = self._tallies(_ONE), self.partition.tables
        reached: dict[Word, dict[State, int]] = {(): {self._start: 1}}
        for level, size in enumerate(self._sizes):
            moves: dict[tuple[State, int], list[tuple[State, int]]] = {}
            earlier, reached = reached, {word[: level + 1]: {} for word in self.partition.words}
            for (*beginning, piece), tallies in reached.items():
                for state, tally in earlier[(*beginning,)].items():
                    if (state, piece) not in moves:
                        edges = (
                            (after, inputs & tables[level][piece])
                            for after, inputs in self._edges[level][state]
                        )
                        moves[state, piece] = [
                            (after, self._tally(own, size))
                            for after, own in edges
                            if own and after in useful[level + 1]
                        ]
                    self._spend(1 + 4 * len(moves[state, piece]))
                    for after, own in moves[state, piece]:
                        tallies[after] = tallies.get(after, 0) + tally * own
        return [
            self._of_weight(reached[word].get(_ONE, 0), weight) for word in self.partition.words
        ]
