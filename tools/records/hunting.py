"""Chooses the groups and the starts for the clause search.

Groups differ widely, so many get a short run from nothing. The runs that came nearest are then
taken further, mostly under a subgroup. A large group finds the rough shape of a good circuit, and a
small one lets it bend.
"""

import heapq
import itertools
import random
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence

import sigma3
from records import storing
from records.cells import Cell
from records.clause_search import ClauseSearch, Goal, Outcome
from records.designs import Base, Design, Group
from sigma3.synthesis.groups import fixed_share, random_generators

ORIGIN = "the clause search of tools/ship_records.py"

_FIRST_SHORT_RUNS = 12  # Before any is taken further.
_SHARE_OF_LONG_RUNS = 0.4  # Of the time.
_LONG_RUN = 4  # In short runs at their longest.
_SUBGROUPS_DRAWN = 12
_CHANCE_OF_A_SUBGROUP = 0.7
_SEED_BITS = 63


class Hunt(ABC):
    goal: Goal
    most_steps: float  # Of a short run.
    steps_an_incidence: float  # A short run on a small problem is shorter still.
    staleness: float  # A run that gains nothing counts as so many times worse from then on.

    def __init__(self, cell: Cell, search: ClauseSearch, seed: int) -> None:
        self.cell = cell
        self.rng = random.Random(f"{seed} {cell}")
        self.nearest: list[tuple[float, int, Design]] = []  # A heap.
        self._search = search
        self._order = itertools.count()

    @property
    @abstractmethod
    def finished(self) -> bool:
        """The record is known to be optimal."""

    @abstractmethod
    def draw_design(self, group: Group) -> Design | None:
        """One with no clauses, unless this group does not suit."""

    @abstractmethod
    def take(self, outcome: Outcome) -> bool:
        """True if it is a new record."""

    def hunt(self, patience: float) -> None:
        """Ends after so many seconds with no new record."""
        began = time.monotonic()
        deadline = began + patience
        seconds_of_long_runs = 0.0
        while not self.finished and (now := time.monotonic()) < deadline:
            has_time = seconds_of_long_runs < _SHARE_OF_LONG_RUNS * (now - began)
            if has_time and len(self.nearest) >= _FIRST_SHORT_RUNS:
                outcome = self._long_run()
                seconds_of_long_runs += time.monotonic() - now
            else:
                outcome = self._short_run()
            if outcome and self.take(outcome):
                deadline = time.monotonic() + patience

    def remember(self, design: Design, distance: float) -> None:
        heapq.heappush(self.nearest, (distance, next(self._order), design))

    def run(self, start: Design, steps: float) -> Outcome:
        seed = self.rng.getrandbits(_SEED_BITS)
        return self._search.run(self.goal, self.cell, start, steps, seed)

    def incidences(self, size: int, group: Group) -> float:
        return self.cell.incidences * size / group.order

    def _short_run(self) -> Outcome | None:
        group = Group(self.cell.n, random_generators(self.cell.n, self.rng))
        if not group.order or not (design := self.draw_design(group)):
            return None
        steps = self.steps_an_incidence * self.incidences(design.size, group)
        outcome = self.run(design, min(steps, self.most_steps))
        self.remember(outcome.design, float(outcome.missing))
        return outcome

    def _loosened(self, design: Design) -> Design:
        for _ in range(_SUBGROUPS_DRAWN):
            subgroup = design.group.random_subgroup(self.rng)
            affordable = self.incidences(design.size, subgroup) < self.most_steps / 3
            if affordable and subgroup.order < design.group.order:
                return design.under(subgroup)
        return design

    def _long_run(self) -> Outcome | None:
        distance, _, design = heapq.heappop(self.nearest)
        self.remember(design, distance * self.staleness)
        if self.rng.random() < _CHANCE_OF_A_SUBGROUP:
            design = self._loosened(design)
        outcome = self.run(design, _LONG_RUN * self.most_steps)
        if outcome.missing < distance / self.staleness:
            self.remember(outcome.design, float(outcome.missing))
        return outcome


class GadgetHunt(Hunt):
    goal = "cnf"
    most_steps = 8e6
    steps_an_incidence = 200
    staleness = 1.004

    def __init__(self, cell: Cell, search: ClauseSearch, seed: int) -> None:
        super().__init__(cell, search, seed)
        with storing.LOCK:
            self._count = cell.known_count

    @property
    def finished(self) -> bool:
        return self._count >= self.cell.best.count.upper

    def draw_design(self, group: Group) -> Design | None:
        affordable = self.incidences(1, group) < self.most_steps / 10
        return Design(group, [Base(group)]) if affordable else None

    def take(self, outcome: Outcome) -> bool:
        count = int(self.cell.inputs * (1 - outcome.missing))
        if count <= self._count:
            return False
        self._count = count
        storing.offer_gadget(self.cell, outcome.design.bases[0].cnf(), ORIGIN)
        return True

    def polish(self, cnf: sigma3.Cnf) -> None:
        """A long run from this CNF, with no group. Its short clauses are left to be made anew."""
        full = (clause for clause in cnf.clauses if len(clause) == self.cell.k)
        clauses = [sum(1 << v - 1 for v in clause) for clause in full]
        group = Group(self.cell.n)
        start = Design(group, [Base(group, clauses)])
        self.take(self.run(start, _LONG_RUN * self.most_steps))


class CircuitHunt(Hunt):
    goal = "circuit"
    steps_an_incidence = 300
    staleness = 1.4

    _MOST_STEPS = 1e7, 3e7  # For the smallest problems, and for the largest.
    _MOST_BASES = 4
    _MOST_SHARE_SKIPPED = 1 / 6  # Of the size. A design far below the record is hopeless.
    # An input that several elements keep has a short orbit, and fewer copies that could accept it.
    _MOST_FIXED_SHARE = 2

    def __init__(self, cell: Cell, search: ClauseSearch, seed: int) -> None:
        super().__init__(cell, search, seed)
        with storing.LOCK:
            self._size = cell.known_size
        least, most = self._MOST_STEPS
        self.most_steps = min(max(cell.incidences * self._size, least), most)

    @property
    def finished(self) -> bool:
        return self._size <= self.cell.best.size.lower

    def draw_design(self, group: Group) -> Design | None:
        if self.incidences(self._size, group) > self.most_steps / 15:
            return None
        if fixed_share(self.cell.n, group.elements) > self._MOST_FIXED_SHARE:
            return None
        subgroups = [group.random_subgroup(self.rng) for _ in range(_SUBGROUPS_DRAWN)]
        design = self._filled(group, [group, Group(self.cell.n), *subgroups])
        skipped = self._size - 1 - design.size
        return design if skipped <= self._MOST_SHARE_SKIPPED * self._size else None

    def _filled(self, group: Group, stabilisers: Sequence[Group]) -> Design:
        """Adds bases, mostly ones with many copies, and stays below the record's size."""
        design = Design(group, [])
        while (room := self._size - 1 - design.size) and len(design.bases) < self._MOST_BASES:
            fitting = [one for one in stabilisers if group.order <= room * one.order]
            (stabiliser,) = self.rng.choices(fitting, [one.order**-2 for one in fitting])
            design = Design(group, [*design.bases, Base(stabiliser)])
        return design

    def take(self, outcome: Outcome) -> bool:
        if outcome.missing:
            return False
        storing.offer_circuit(self.cell, outcome.design.circuit(), ORIGIN)
        with storing.LOCK:
            self._size = self.cell.known_size
        self.nearest.clear()
        return True
