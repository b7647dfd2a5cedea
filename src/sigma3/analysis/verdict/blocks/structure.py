"""A circuit decided by its blocks: the rectangles first, and then the strays on what those miss.

The diagram gives the inputs that no rectangle accepts as boxes. Without strays, their number is the
answer. With strays, each box is spelt out in batches, on which these few CNFs are evaluated.
"""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sigma3.analysis import costs
from sigma3.analysis.verdict.blocks.diagram import Box, Diagram, TooManyStates
from sigma3.analysis.verdict.blocks.partition import (
    Block,
    Partition,
    cut,
    find_blocks,
    layers,
    seconds_to_cut,
)
from sigma3.analysis.verdict.sieve.bitslices import Points, positions
from sigma3.circuits.model import Circuit, Model, literal_count
from sigma3.common.control import Control
from sigma3.common.numerals import fits_a_float

_POINTS_AT_ONCE = 1 << 19  # Larger batches spread Python's overhead, and take more memory.
# A sample is to find a miss early, where trying all would be long. So it spreads over many boxes.
_SAMPLED_BOXES = 64
_SAMPLES_PER_BOX = 8


def _points_of(
    n: int, blocks: Sequence[Block], box: Box, rng: random.Random | None = None
) -> Iterator[Points]:
    """All of the box's inputs, many at a time; or with `rng`, a few such batches.

    A batch has every combination for the blocks that fit, and one input for each outer block.
    """
    sides = [(block, positions(table)) for block, table in zip(blocks, box, strict=True)]
    sides.sort(key=lambda side: len(side[1]), reverse=True)
    planes = [0] * n
    count = 1
    outer_blocks = []
    outer_inputs = []
    for block, inputs in sides:
        if count > 1 and count * len(inputs) > _POINTS_AT_ONCE:
            outer_blocks.append(block)
            outer_inputs.append(inputs)
            continue
        # The batch so far is repeated for each input of this block. Text does that in linear time.
        planes = [int(f"{plane:0{count}b}" * len(inputs), 2) if plane else 0 for plane in planes]
        runs = ("0" * count, "1" * count)
        for i, variable in enumerate(block):
            planes[variable - 1] = int("".join(runs[x >> i & 1] for x in inputs), 2)
        count *= len(inputs)

    choices: Iterable[Sequence[int]]
    if rng:
        choices = ([rng.choice(inputs) for inputs in outer_inputs] for _ in range(_SAMPLES_PER_BOX))
    else:
        choices = itertools.product(*outer_inputs)
    everywhere = (1 << count) - 1
    for chosen in choices:
        for block, x in zip(outer_blocks, chosen, strict=True):
            for i, variable in enumerate(block):
                planes[variable - 1] = everywhere if x >> i & 1 else 0
        yield Points(count, list(planes))


def _lightest_in(table: int, size: int) -> tuple[float, int]:
    """The least weight that a truth table accepts, and how many inputs of that weight."""
    for weight, layer in enumerate(layers(size)):
        if inputs := table & layer:
            return weight, inputs.bit_count()
    return math.inf, 0


class Structure:
    """Each part is worked out when it is first needed, and kept."""

    def __init__(self, circuit: Circuit, control: Control) -> None:
        self._circuit = circuit
        self._control = control
        self.diagram: Diagram | None = None
        self.is_cut = False  # The `partition` is worked out.
        self._failed = False

    @cached_property
    def blocks(self) -> list[Block] | None:
        return find_blocks(self._circuit, self._control.poll)

    @property
    def seconds(self) -> float:
        """The least that the diagram takes. Its states cannot be foreseen."""
        if not self.blocks or self._failed or (self.is_cut and not self.partition):
            return math.inf
        return 0 if self.is_cut else seconds_to_cut(self._circuit, self.blocks)

    @cached_property
    def partition(self) -> Partition | None:
        self._control.report("Deciding block by block")
        partition = cut(self._circuit, self.blocks, self._control.poll) if self.blocks else None
        self.is_cut = True
        return partition

    def lightest(self) -> dict[int, tuple[int | None, int]]:
        """τ and the count of each CNF that is no stray, by index. Its rectangles are disjoint."""
        if not (partition := self.partition):
            return {}
        of_tables = []
        for block, tables in zip(partition.blocks, partition.tables, strict=True):
            self._control.poll()
            of_tables.append([_lightest_in(table, len(block)) for table in tables])
        found: dict[int, tuple[float, int]] = {}
        for owner, rectangle in zip(partition.owners, partition.rectangles, strict=True):
            weights, counts = zip(*map(list.__getitem__, of_tables, rectangle), strict=True)
            own = sum(weights), math.prod(counts)
            earlier = found.get(owner, (math.inf, 0))
            is_as_light = earlier[0] == own[0]
            found[owner] = (own[0], own[1] + earlier[1]) if is_as_light else min(earlier, own)
        return {i: (int(tau) if count else None, count) for i, (tau, count) in found.items()}

    def _within(self, seconds: float, most: int) -> Diagram | None:
        if not self.partition:
            return None
        try:
            return Diagram(self.partition, most, seconds * costs.DIAGRAM_STEPS, self._control.poll)
        except TooManyStates:
            return None

    def build(self, seconds: float) -> Diagram | None:
        if not self.diagram and not self._failed:
            self.diagram = self._within(seconds, most=1)
            self._failed = self.diagram is None
        return self.diagram

    @cached_property
    def strays(self) -> Circuit:
        indices = self.partition.strays if self.partition else ()
        return Circuit(self._circuit.n, [self._circuit.cnfs[index] for index in indices])

    def seconds_for_strays(self, weights: range) -> float:
        """To try them on all that the rectangles miss. Pre: `build`."""
        assert self.diagram
        if not self.strays.size:
            return 0
        inputs = sum(map(self.diagram.missed, weights))
        work = inputs * (literal_count(self.strays.cnfs) + self._circuit.n)
        return work / costs.STRAY_LITERALS if fits_a_float(work) else math.inf

    def missed(self, weight: int, rng: random.Random | None = None) -> Iterator[tuple[Points, int]]:
        """Batches of inputs, and which of them no CNF accepts; with `rng`, only some."""
        assert self.diagram
        boxes = itertools.islice(self.diagram.missed_boxes(weight), _SAMPLED_BOXES if rng else None)
        for box in boxes:
            for points in _points_of(self._circuit.n, self.diagram.partition.blocks, box, rng):
                self._control.poll()
                yield points, points.missed_by(self.strays, self._control.poll)

    def first_missed_by_rectangles(self, weight: int) -> Model:
        assert self.diagram
        box = next(self.diagram.missed_boxes(weight))
        ones: list[int] = []
        for block, table in zip(self.diagram.partition.blocks, box, strict=True):
            lowest_bit = table & -table
            first = lowest_bit.bit_length() - 1
            ones += (variable for i, variable in enumerate(block) if first >> i & 1)
        return tuple(sorted(ones))

    def alone(self, weights: range, seconds: float) -> list[int] | None:
        """For each CNF, its inputs of these weights that no other accepts, if that is in reach."""
        if not self.partition or self.partition.strays:
            return None
        diagram = self._within(seconds, most=2)
        if not diagram:
            return None
        counts = [0] * self._circuit.size
        try:
            for owner, count in zip(self.partition.owners, diagram.alone(weights), strict=True):
                counts[owner] += count
        except TooManyStates:
            return None
        return counts
