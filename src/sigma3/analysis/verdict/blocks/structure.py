"""A circuit decided by its blocks: the rectangles first, and then the strays on what those miss.

The diagram gives the inputs that no rectangle accepts as boxes. Without strays, their number is the
answer. With strays, each box is spelt out in batches, on which these few CNFs are evaluated.
"""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from sigma3.analysis.verdict.blocks.diagram import STEPS_A_SECOND, Box, Diagram, TooManyStates
from sigma3.analysis.verdict.blocks.partition import (
    Block,
    Partition,
    cut,
    find_blocks,
    seconds_to_cut,
)
from sigma3.analysis.verdict.sieve.bitslices import Points, positions
from sigma3.circuits.model import Circuit, Model, literal_count
from sigma3.control import Control
from sigma3.numerals import fits_a_float

_POINTS_AT_ONCE = 1 << 19  # Larger batches spread Python's overhead, and take more memory.
_LITERALS_A_SECOND = 2e10  # A rough rate, fixed so that the reach depends on the input alone.
# A sample is to find a miss early, where trying all would be long. So it spreads over many boxes.
_SAMPLED_BOXES = 64
_SAMPLES_A_BOX = 8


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
        choices = ([rng.choice(inputs) for inputs in outer_inputs] for _ in range(_SAMPLES_A_BOX))
    else:
        choices = itertools.product(*outer_inputs)
    everywhere = (1 << count) - 1
    for chosen in choices:
        for block, x in zip(outer_blocks, chosen, strict=True):
            for i, variable in enumerate(block):
                planes[variable - 1] = everywhere if x >> i & 1 else 0
        yield Points(count, list(planes))


class Structure:
    """Each part is worked out when it is first needed, and kept."""

    def __init__(self, circuit: Circuit, control: Control) -> None:
        self._circuit = circuit
        self._control = control
        self.diagram: Diagram | None = None
        self._failed = False

    @cached_property
    def blocks(self) -> list[Block] | None:
        return find_blocks(self._circuit, self._control.poll)

    @property
    def seconds(self) -> float:
        """The least that the diagram takes. Its states cannot be foreseen."""
        if self.diagram:
            return 0
        if not self.blocks or self._failed:
            return math.inf
        return seconds_to_cut(self._circuit, self.blocks)

    @cached_property
    def partition(self) -> Partition | None:
        self._control.report("Deciding block by block")
        return cut(self._circuit, self.blocks, self._control.poll) if self.blocks else None

    def _within(self, seconds: float, most: int) -> Diagram | None:
        if not self.partition:
            return None
        try:
            return Diagram(self.partition, most, seconds * STEPS_A_SECOND, self._control.poll)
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

    def seconds_for_strays(self, inputs: int) -> float:
        work = inputs * (literal_count(self.strays.cnfs) + self._circuit.n)
        return work / _LITERALS_A_SECOND if fits_a_float(work) else math.inf

    def missed(self, weight: int, rng: random.Random | None = None) -> Iterator[tuple[Points, int]]:
        """Batches of inputs, and which of them no CNF accepts; with `rng`, only some. Pre:
        `build`."""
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

    def alone(self, weight: int, seconds: float) -> list[int] | None:
        """For each CNF, its inputs of this weight that no other accepts, if that is within
        reach."""
        if not self.partition or self.partition.strays:
            return None
        diagram = self._within(seconds, most=2)
        if not diagram:
            return None
        counts = [0] * self._circuit.size
        try:
            for owner, count in zip(self.partition.owners, diagram.alone(weight), strict=True):
                counts[owner] += count
        except TooManyStates:
            return None
        return counts
