"""A circuit decided by its blocks: the words first, and then the strays on what those miss."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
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

_POINTS_AT_ONCE = 1 << 19
_LITERALS_A_SECOND = 2e10
_SAMPLED_BOXES, _SAMPLES_A_BOX = 64, 8


def _points_of(
    n: int, blocks: Sequence[Block], box: Box, rng: random.Random | None = None
) -> Iterator[Points]:
    """All of the box's inputs, many at a time; or with `rng`, a few such batches."""
    inputs = [positions(table) for table in box]
    planes, count, outer = [0] * n, 1, []
    for block, own in sorted(zip(blocks, inputs, strict=True), key=lambda pair: -len(pair[1])):
        if count > 1 and count * len(own) > _POINTS_AT_ONCE:
            outer.append((block, own))
            continue
        planes = [plane and int(f"{plane:0{count}b}" * len(own), 2) for plane in planes]
        for i, variable in enumerate(block):
            planes[variable - 1] = int("".join("01"[x >> i & 1] * count for x in own), 2)
        count *= len(own)
    drawn = ([rng.choice(own) for _, own in outer] for _ in range(_SAMPLES_A_BOX)) if rng else None
    for values in drawn or itertools.product(*(own for _, own in outer)):
        for (block, _), x in zip(outer, values, strict=True):
            for i, variable in enumerate(block):
                planes[variable - 1] = (1 << count) - 1 if x >> i & 1 else 0
        yield Points(count, list(planes))


class Structure:
    """Each part is worked out when it is first needed, and kept."""

    def __init__(self, circuit: Circuit, control: Control) -> None:
        self._circuit, self._control = circuit, control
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
        return (
            seconds_to_cut(self._circuit, self.blocks)
            if self.blocks and not self._failed
            else math.inf
        )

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
            self.diagram = self._within(seconds, 1)
            self._failed = self.diagram is None
        return self.diagram

    @cached_property
    def strays(self) -> Circuit:
        indices = self.partition.strays if self.partition else ()
        return Circuit(self._circuit.n, [self._circuit.cnfs[index] for index in indices])

    def seconds_for_strays(self, inputs: int) -> float:
        work = inputs * (literal_count(self.strays.cnfs) + self._circuit.n)
        return work / _LITERALS_A_SECOND if work.bit_length() < 900 else math.inf

    def missed(self, weight: int, rng: random.Random | None = None) -> Iterator[tuple[Points, int]]:
        """Batches of inputs, and which of them no CNF accepts; with `rng`, only some. Pre:
        `build`."""
        assert self.diagram
        boxes = itertools.islice(self.diagram.missed_boxes(weight), _SAMPLED_BOXES if rng else None)
        for box in boxes:
            for points in _points_of(self._circuit.n, self.diagram.partition.blocks, box, rng):
                self._control.poll()
                yield points, points.missed_by(self.strays, self._control.poll)

    def first_missed_by_words(self, weight: int) -> Model:
        assert self.diagram
        box = zip(
            self.diagram.partition.blocks, next(self.diagram.missed_boxes(weight)), strict=True
        )
        inputs = ((block, (table & -table).bit_length() - 1) for block, table in box)
        return tuple(sorted(v for block, x in inputs for i, v in enumerate(block) if x >> i & 1))

    def alone(self, weight: int, seconds: float) -> list[int] | None:
        """For each CNF, its inputs of this weight that no other accepts, if that is within
        reach."""
        if not self.partition or self.partition.strays or not (diagram := self._within(seconds, 2)):
            return None
        counts = [0] * self._circuit.size
        try:
            for owner, count in zip(self.partition.owners, diagram.alone(weight), strict=True):
                counts[owner] += count
        except TooManyStates:
            return None
        return counts
