"""The values of a circuit's CNFs, and the inputs that it misses, block by block.

The certificate gives a partition of the variables into small blocks, as a hint. A rectangle has one
truth table for each block, and accepts an input if each table accepts the input's part in that
block. A CNF whose clauses keep to the blocks is one rectangle. One with a few clauses that cross
the blocks is several rectangles that share no input. Any other is a stray, and is evaluated input
by input.

This is sound for any partition, since the truth tables are worked out here from the clauses. A
rectangle's blocks are independent parts, and a CNF's rectangles are cases that share no model,
which gives its value.

For coverage, the blocks are read from first to last. After some blocks, all that matters of an
input is which rectangles have accepted it so far. The state is the set of the remaining tables of
those rectangles, their tails. The inputs of the next block fall into classes by the state that they
lead to. An input is missed by all rectangles exactly if it leads to the empty state.
"""

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .effort import Effort
from .formulas import NO_MODEL, Clause, Formula, Value, best_of, together
from .refusals import require

MAX_BLOCKS = 400
MAX_BLOCK_VARIABLES = 22
MAX_RECTANGLES_PER_CNF = 64
MAX_LEFT_TO_STRAYS = 1_000_000
MAX_BLOCK_BYTES = 1 << 31
# What Python takes for these, roughly. The limit above is counted in them, and so is the same on
# every machine.
BYTES_PER_OBJECT = 100
BYTES_PER_REFERENCE = 8
BYTES_PER_STATE = 200
BYTES_PER_TAIL = 32

TruthTable = int
"""Bit x is the value on the input x, whose bit i is the block's variable i."""
Rectangle = tuple[int, ...]
"""For each block, the place of a truth table in the list of all that occur."""
State = frozenset[Rectangle]
NOTHING_ALIVE: State = frozenset()


class BasicTables(NamedTuple):
    true: TruthTable
    variables: list[TruthTable]
    weights: list[TruthTable]  # Each accepts exactly the inputs of one weight.


@functools.cache
def basic_tables(variables: int) -> BasicTables:
    """One more variable doubles a table. It is 0 in the lower half and 1 in the upper."""
    if variables == 0:
        return BasicTables(1, [], [1])
    fewer = basic_tables(variables - 1)
    upper = 1 << (variables - 1)
    earlier_variables = [table | table << upper for table in fewer.variables]
    neighbours = itertools.pairwise([0, *fewer.weights, 0])
    return BasicTables(
        true=fewer.true | fewer.true << upper,
        variables=[*earlier_variables, fewer.true << upper],
        weights=[same | one_less << upper for one_less, same in neighbours],
    )


def inputs_in(table: TruthTable) -> list[int]:
    data = np.frombuffer(table.to_bytes(table.bit_length() // 8 + 1, "little"), np.uint8)
    used = np.flatnonzero(data)
    rows, bits = np.nonzero(np.unpackbits(data[used, np.newaxis], axis=1, bitorder="little"))
    return [int(x) for x in 8 * used[rows] + bits]


class Partition:
    """The blocks, and their truth tables, each of which is held once."""

    def __init__(self, n: int, blocks: list[list[int]]) -> None:
        each_once = sorted(itertools.chain(*blocks)) == list(range(1, n + 1))
        none_empty = bool(blocks) and all(blocks)
        require(
            each_once and none_empty, "a block is empty, or they do not hold each variable once"
        )
        small = all(len(block) <= MAX_BLOCK_VARIABLES for block in blocks)
        require(small and len(blocks) <= MAX_BLOCKS, "the blocks are too large or too many")
        self.blocks = blocks
        self.basic = [basic_tables(len(block)) for block in blocks]
        self.tables: list[TruthTable] = []
        self.bytes_left = MAX_BLOCK_BYTES
        self._places: dict[TruthTable, int] = {}
        # These depend on the table alone, and not on its block.
        self._values: dict[int, Value] = {}
        self._counts: dict[int, dict[int, int]] = {}
        self._homes = {
            variable: (home, position)
            for home, block in enumerate(blocks)
            for position, variable in enumerate(block)
        }

    def require_room(self, size: int) -> None:
        require(size <= self.bytes_left, "the blocks take too much memory for this checker")

    def spend(self, size: int) -> None:
        self.require_room(size)
        self.bytes_left -= size

    def place_of(self, table: TruthTable) -> int:
        place = self._places.setdefault(table, len(self.tables))
        if place == len(self.tables):
            self.spend(BYTES_PER_OBJECT + table.bit_length() // 8)
            self.tables.append(table)
        return place

    def homes_of(self, clause: Clause) -> list[int]:
        """The blocks that a clause meets. An empty one is put in the first, and makes it false."""
        return sorted({self._homes[abs(literal)][0] for literal in clause}) or [0]

    def satisfying(self, block: int, clause: Clause) -> TruthTable:
        """The inputs of this block that make one of the clause's literals true."""
        basic = self.basic[block]
        table = 0
        for literal in clause:
            home, position = self._homes[abs(literal)]
            if home == block:
                variable = basic.variables[position]
                table |= variable if literal > 0 else basic.true ^ variable
        return table

    def value_of(self, block: int, place: int) -> Value:
        """The least weight that a table accepts, and its inputs of that weight."""
        if place not in self._values:
            self._values[place] = NO_MODEL
            for weight, layer in enumerate(self.basic[block].weights):
                if lightest := self.tables[place] & layer:
                    self._values[place] = Value(weight, lightest.bit_count())
                    break
        return self._values[place]

    def counts_by_weight(self, block: int, place: int) -> dict[int, int]:
        """How many inputs a table accepts of each weight, if any."""
        if place not in self._counts:
            table = self.tables[place]
            counts = ((table & layer).bit_count() for layer in self.basic[block].weights)
            self._counts[place] = {weight: count for weight, count in enumerate(counts) if count}
        return self._counts[place]


class Cutter:
    """Writes CNFs as rectangles. A circuit's CNFs share most clauses, so results are remembered."""

    def __init__(self, partition: Partition) -> None:
        self._partition = partition
        self._homes_of = functools.cache(partition.homes_of)
        self._pieces: dict[tuple[int, Formula], int] = {}

    def _piece(self, block: int, clauses: Formula) -> int:
        """The table of an AND of clauses that lie within one block."""
        if (block, clauses) not in self._pieces:
            table = self._partition.basic[block].true
            for clause in clauses:
                table &= self._partition.satisfying(block, clause)
            self._pieces[block, clauses] = self._partition.place_of(table)
        return self._pieces[block, clauses]

    def _with_clause(self, rectangle: Rectangle, clause: Clause) -> Iterator[Rectangle]:
        """A rectangle for each block that can be the first to satisfy the clause."""
        partition = self._partition
        homes = self._homes_of(clause)
        unsatisfied_so_far = list(rectangle)
        for block in homes:
            table = partition.tables[rectangle[block]]
            satisfied = table & partition.satisfying(block, clause)
            satisfied_here = list(unsatisfied_so_far)
            satisfied_here[block] = partition.place_of(satisfied)
            yield tuple(satisfied_here)
            if block != homes[-1]:
                unsatisfied_so_far[block] = partition.place_of(table ^ satisfied)

    def rectangles_of(self, formula: Formula) -> list[Rectangle] | None:
        """Rectangles that share no input, and accept what the formula does. None for a stray."""
        inside: list[list[Clause]] = [[] for _ in self._partition.blocks]
        crossing = []
        rectangle_count = 1
        for clause in formula:
            homes = self._homes_of(clause)
            if len(homes) == 1:
                inside[homes[0]].append(clause)
                continue
            crossing.append(clause)
            rectangle_count *= len(homes)
            if rectangle_count > MAX_RECTANGLES_PER_CNF:
                return None
        rectangles = [tuple(self._piece(block, frozenset(own)) for block, own in enumerate(inside))]
        for clause in crossing:
            rectangles = [
                new for rectangle in rectangles for new in self._with_clause(rectangle, clause)
            ]
        self._partition.spend(
            len(rectangles) * (BYTES_PER_OBJECT + BYTES_PER_REFERENCE * len(inside))
        )
        return rectangles


class Move(NamedTuple):
    """The inputs of a block that lead from one state to the next."""

    inputs: int  # The place of their truth table.
    target: State


def size_of_state(state: State) -> int:
    return BYTES_PER_STATE + BYTES_PER_TAIL * len(state)


class Diagram:
    """The states that some rectangles reach, and from each one the inputs that all of them miss."""

    def __init__(self, partition: Partition, rectangles: State, effort: Effort) -> None:
        self._partition = partition
        self._effort = effort
        self._start = rectangles
        # For each block, the moves from every state that the earlier blocks reach.
        self._moves: list[dict[State, list[Move]]] = []
        states = {rectangles}
        for block in range(len(partition.blocks)):
            self._moves.append(self._moves_of_block(block, states))
            states = {move.target for moves in self._moves[-1].values() for move in moves}
        # For each block and state, the specification's M: how many assignments of each weight to
        # this block and the later ones lead to the empty state. After the last block there is one.
        self._missed = [{NOTHING_ALIVE: Counter({0: 1})}]
        for block in reversed(range(len(partition.blocks))):
            self._missed.insert(0, self._missed_from_block(block, self._missed[0]))

    def _moves_of_block(self, block: int, states: set[State]) -> dict[State, list[Move]]:
        stage = f"Following block {block + 1} of {len(self._partition.blocks)}"
        is_last = block == len(self._partition.blocks) - 1
        total = sum(map(len, states))
        done = 0
        moves = {}
        for state in states:
            classes = self._classes(block, state, stage, done, total)
            done += len(state)
            if is_last:  # A rectangle that is still alive has accepted the input.
                classes = {target: inputs for target, inputs in classes.items() if not target}
            self._partition.spend(sum(map(size_of_state, classes)))
            place_of = self._partition.place_of
            moves[state] = [Move(place_of(inputs), target) for target, inputs in classes.items()]
        return moves

    def _classes(
        self, block: int, state: State, stage: str, done: int, total: int
    ) -> dict[State, TruthTable]:
        """The block's inputs, by the state that they lead to. Each is in exactly one class."""
        continuations: defaultdict[int, set[Rectangle]] = defaultdict(set)
        for tail in state:
            continuations[tail[0]].add(tail[1:])
        classes = {NOTHING_ALIVE: self._partition.basic[block].true}
        for place, rests in continuations.items():
            table = self._partition.tables[place]
            # The inputs that this table accepts move to the class that has its tails too.
            for alive, inputs in list(classes.items()):
                if rests <= alive or not (accepted := inputs & table):
                    continue
                self._effort.report(stage, done, total)
                classes[alive] ^= accepted
                if not classes[alive]:
                    del classes[alive]
                more_alive = alive | rests
                classes[more_alive] = classes.get(more_alive, 0) | accepted
            tables_size = sum(inputs.bit_length() // 8 for inputs in classes.values())
            self._partition.require_room(tables_size + sum(map(size_of_state, classes)))
            done += len(rests)
        return classes

    def _missed_from_block(
        self, block: int, from_the_next: dict[State, Counter[int]]
    ) -> dict[State, Counter[int]]:
        stage = f"Counting in block {block + 1} of {len(self._partition.blocks)}"
        total = sum(map(len, self._moves[block].values()))
        done = 0
        missed: dict[State, Counter[int]] = {}
        for state, moves in self._moves[block].items():
            missed[state] = Counter()
            for move in moves:
                self._effort.report(stage, done, total)
                done += 1
                later = from_the_next[move.target]
                if not later:
                    continue
                here = self._partition.counts_by_weight(block, move.inputs)
                for (weight, count), (more, ways) in itertools.product(here.items(), later.items()):
                    missed[state][weight + more] += count * ways
            self._partition.spend(BYTES_PER_OBJECT * len(missed[state]))
        return missed

    @property
    def missed(self) -> Counter[int]:
        """For each weight, how many inputs no rectangle accepts."""
        return self._missed[0][self._start]

    def each_missed(self, weight: int) -> Iterator[int]:
        """Those inputs of one weight, each as an integer with bit v for variable v."""
        return self._each_missed(0, self._start, weight)

    def _each_missed(self, block: int, state: State, weight: int) -> Iterator[int]:
        if block == len(self._moves):
            yield 0
            return
        for move in self._moves[block][state]:
            for later_weight in self._missed[block + 1][move.target]:
                beginnings = self._inputs_of_weight(block, move.inputs, weight - later_weight)
                if not beginnings:
                    continue
                for rest in self._each_missed(block + 1, move.target, later_weight):
                    yield from (beginning | rest for beginning in beginnings)

    def _inputs_of_weight(self, block: int, place: int, weight: int) -> list[int]:
        partition = self._partition
        if weight not in partition.counts_by_weight(block, place):
            return []
        table = partition.tables[place] & partition.basic[block].weights[weight]
        positions = list(enumerate(partition.blocks[block]))
        return [sum(1 << v for bit, v in positions if x >> bit & 1) for x in inputs_in(table)]


def as_masks(formula: Formula) -> list[tuple[int, int]]:
    """Each clause's variables, and those that are 1 in the one assignment that falsifies it."""
    masks = []
    for clause in formula:
        variables = sum(1 << abs(literal) for literal in clause)
        negated = sum(1 << -literal for literal in clause if literal < 0)
        masks.append((variables, negated))
    return masks


class Blocks:
    """A circuit as rectangles and strays."""

    def __init__(
        self, n: int, blocks: list[list[int]], formulas: list[Formula], effort: Effort
    ) -> None:
        self._partition = Partition(n, blocks)
        self._effort = effort
        self.rectangles: list[list[Rectangle] | None] = []  # For each CNF.
        self.strays: list[Formula] = []
        cutter = Cutter(self._partition)
        for formula in formulas:
            effort.report("Cutting into blocks", len(self.rectangles), len(formulas))
            self.rectangles.append(cutter.rectangles_of(formula))
            if self.rectangles[-1] is None:
                self.strays.append(formula)

    def _value_of_rectangle(self, rectangle: Rectangle) -> Value:
        return together([self._partition.value_of(*piece) for piece in enumerate(rectangle)])

    def values(self, of_strays: list[Value]) -> list[Value]:
        """The value of each CNF, given those of the strays in their order."""
        strays = iter(of_strays)
        values: list[Value] = []
        for rectangles in self.rectangles:
            self._effort.report("Counting block by block", len(values), len(self.rectangles))
            if rectangles is None:
                values.append(next(strays))
            else:
                values.append(
                    best_of([self._value_of_rectangle(rectangle) for rectangle in rectangles])
                )
        return values

    @functools.cached_property
    def _diagram(self) -> Diagram:
        rectangles = frozenset(
            rectangle for rectangles in self.rectangles for rectangle in rectangles or ()
        )
        return Diagram(self._partition, rectangles, self._effort)

    def missed_by_rectangles(self) -> Counter[int]:
        """For each weight, how many inputs only a stray could accept."""
        return self._diagram.missed

    def missed_by_all(self, weights: range) -> int | None:
        """How many inputs of these weights no CNF accepts. None if the strays must try too many."""
        total = sum(self._diagram.missed[weight] for weight in weights)
        if not self.strays:
            return total
        if total > MAX_LEFT_TO_STRAYS:
            return None
        strays = [as_masks(stray) for stray in self.strays]
        inputs = itertools.chain.from_iterable(map(self._diagram.each_missed, weights))
        missed = 0
        for done, ones in enumerate(inputs):
            self._effort.report("Trying the strays", done, total)
            if all(has_a_false_clause(stray, ones) for stray in strays):
                missed += 1
        return missed


def has_a_false_clause(masks: list[tuple[int, int]], ones: int) -> bool:
    return any(ones & variables == negated for variables, negated in masks)
