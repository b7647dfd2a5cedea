"""A width, an n and a threshold, and what ships for them."""

import math
from typing import NamedTuple

import sigma3
from sigma3.circuits.kind import Kind, kind_for
from sigma3.common.parameters import threshold_for
from sigma3.constructions.mixes import best_mix, count_of
from sigma3.constructions.records import smallest_shipped


class Cell(NamedTuple):
    n: int
    t: int
    k: int

    @property
    def kind(self) -> Kind:
        return kind_for(self.k, monotone=True)

    @property
    def is_majority(self) -> bool:
        return self.t == threshold_for(self.n, None)

    @property
    def inputs(self) -> int:
        return math.comb(self.n, self.t)

    @property
    def incidences(self) -> int:
        """The pairs of a clause and an input of weight t or t − 1 that it rejects."""
        zeros = self.n - self.t
        heavy = self.inputs * math.comb(zeros, self.k)
        light = math.comb(self.n, self.t - 1) * math.comb(zeros + 1, self.k)
        return heavy + light

    @property
    def best(self) -> sigma3.Best:
        """This is remembered, so only the two below see what was stored since."""
        return sigma3.bound(self.n, self.k, self.t, monotone=True).best

    @property
    def known_count(self) -> int:
        return count_of(best_mix(self.n, self.t, self.kind))

    @property
    def known_size(self) -> int:
        record = smallest_shipped(self.n, self.t, self.kind)
        size = self.best.size.upper
        return min(size, record.size) if record else size
