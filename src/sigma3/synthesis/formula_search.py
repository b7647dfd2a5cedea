"""`search_formula`: S(n, t, k), the most models of weight t that a sound CNF can have.

Local search, under no group and under random ones, raises the count. The upper bound falls by
recursion on n and by MaxSAT, which asks a SAT solver for one model more until there is none.
"""

import random
from collections.abc import Callable, Iterable, Sequence

from sigma3 import _kernel
from sigma3.circuits.kind import kind_for
from sigma3.circuits.model import Cnf
from sigma3.circuits.queries import at_most
from sigma3.control import Control, in_threads, thread_count
from sigma3.enum.solver import Solver
from sigma3.errors import Fault, InputError, Stopped
from sigma3.parameters import threshold_for, whole_number
from sigma3.synthesis.formulas import bound_name, build_formula
from sigma3.synthesis.groups import Permutation, from_cycles, random_generators
from sigma3.synthesis.results import FoundFormula, checked_count, valid_effort
from sigma3.synthesis.spaces import Encoding, Space

MAX_VARIABLES = 20
_MOST_WORK = 2 * 10**10
_MOST_INPUTS_FOR_SAT, _MOST_WORK_FOR_SAT = 130, 10**6

# One unit of effort: so many runs of the local search, and slices of the SAT solver.
_BATCHES, _RUNS_A_BATCH, _STEPS_A_RUN = 16, 16, 4_000_000
_SLICES, _SLICES_FOR_SMALLER = 12, 3

_Run = tuple[Space, Sequence[Permutation], int]


def _suits_sat(space: Space) -> bool:
    return space.bound().slice <= _MOST_INPUTS_FOR_SAT and space.work <= _MOST_WORK_FOR_SAT


class FormulaSearch:
    """The best CNF and the upper bound for one space, both true at every moment."""

    def __init__(
        self,
        space: Space,
        seed: int,
        jobs: int,
        control: Control,
        symmetry: Sequence[Permutation] = (),
    ) -> None:
        self.space, self.symmetry, self.jobs, self.control = space, symmetry, jobs, control
        self.rng, self.smaller = random.Random(seed), dict[Space, FormulaSearch]()
        self.count, self.cnf, self.method = 0, Cnf(space.n, []), ""
        bound = space.bound()
        self.upper, self.proof = bound.b, bound_name(bound)
        self.best_in_group = False

    @property
    def done(self) -> bool:
        return self.count >= self.upper or self.best_in_group

    def _draw_run(self, index: int) -> _Run:
        """Most runs have a random group. Half keep to fewer negations, which is far cheaper."""
        space = self.space
        if index % 2 == 0 and not space.kind.monotone:
            beside_all_positive = space.kind.width - space.kind.positive
            negatives = 0 if index % 4 == 0 else self.rng.randint(0, beside_all_positive)
            space = space.with_negatives(negatives)
        free = self.symmetry or index % 16 < 2 or space.n < 2
        generators = self.symmetry if free else random_generators(space.n, self.rng)
        return space, generators, self.rng.getrandbits(63)

    def run_batch(self, runs: int, steps: int) -> None:
        """Each run starts from the same count to beat, so the threads cannot change the result."""
        to_beat, found = self.count, {}
        drawn = [self._draw_run(index) for index in range(runs)]

        def run(task: _Run, poll: Callable[[], None]) -> tuple[int, list[tuple[int, int]]]:
            space, generators, seed = task
            search = _kernel.FormulaSearch(
                space.n, space.t, space.clauses, space.light, generators, seed, poll
            )
            search.improve(to_beat, self.upper, steps * (1 if generators else 3), poll)
            return search.best_count(), search.best_clauses()

        try:
            for index, result in in_threads(run, drawn, self.jobs, self.control):
                found[index] = result
        finally:
            for index in sorted(found):
                if found[index][0] > self.count:
                    self.count, self.cnf = found[index][0], self.space.cnf(found[index][1])
                    self.method = "local search" + " under a group" * bool(drawn[index][1])

    def _smaller(self, value: int, slices: int) -> int:
        """An upper bound with one variable fixed to `value`, proved as far as `slices` allow."""
        space = self.space.with_variable_fixed(value)
        if not 0 <= space.t <= space.n:
            return 0
        if space not in self.smaller:
            search = self.smaller[space] = FormulaSearch(space, 0, 1, self.control)
            search.smaller = self.smaller
            if space.t and _suits_sat(space):
                search.run_batch(2, _STEPS_A_RUN // 20)
            if space.t:
                search.tighten(slices, slices)
        return self.smaller[space].upper

    def tighten(self, slices: int, slices_for_smaller: int) -> None:
        """A model is counted t times among the CNFs with a variable fixed to 1, and n − t times
        among those with one fixed to 0."""
        n, t = self.space.n, self.space.t
        if self.done:
            return
        links = [self._smaller(value, slices_for_smaller) for value in (0, 1)]
        for link, times in zip(links, (n - t, t), strict=True):
            if times and n * link // times < self.upper:
                self.upper, self.proof = n * link // times, "averaging over fixed variables"
        if _suits_sat(self.space):
            while not self.done and self._ask_for_one_more(links, slices):
                continue

    def _ask_for_one_more(self, links: Sequence[int], slices: int) -> bool:
        space, target = self.space, self.count + 1
        encoding = Encoding(space, space.inputs([space.t]))
        has, accepts = encoding.add_sound_cnf()

        def at_least(points: Iterable[int], least: int) -> None:
            rejected = [-accepts[point] for point in points]
            encoding.top, clauses = at_most(rejected, len(rejected) - least, encoding.top)
            encoding.clauses += clauses

        at_least(accepts, target)
        for v in range(space.n):  # Implied, but the solver could not find these by itself.
            for value in (0, 1):
                at_least((p for p in accepts if p >> v & 1 != value), target - links[value])
        for images in self.symmetry:
            for variable, clause in zip(has, space.clauses, strict=True):
                plus, minus = (
                    sum(1 << images[v] for v in range(space.n) if s >> v & 1) for s in clause
                )
                encoding.clauses.append([-variable, has[space.clauses.index((plus, minus))]])
        if not self.symmetry:
            encoding.break_variable_symmetry([accepts])
        with Solver(encoding.clauses, self.control) as solver:
            answer = solver.solve(work=slices)
            if answer:
                true = set(solver.ones(encoding.top))
                cnf = encoding.chosen_cnf(has, true)
                if self.symmetry:
                    cnf = space.cnf(c for c, v in zip(space.clauses, has, strict=True) if v in true)
                self.count, self.cnf, self.method = (
                    checked_count(cnf, space.t, self.control),
                    cnf,
                    "MaxSAT",
                )
        if answer is False and self.symmetry:
            self.best_in_group = True
        elif answer is False:
            self.upper, self.proof = self.count, "MaxSAT"
        return bool(answer)

    def run(self, effort: float) -> None:
        """Each further unit of effort repeats the local search, and gives the solver longer."""
        batch = rounds = 0
        while not self.done and (not batch or batch < effort * _BATCHES):
            self.control.report(
                "Searching", batch, None if effort > 1e9 else max(1, int(effort * _BATCHES))
            )
            self.run_batch(_RUNS_A_BATCH, _STEPS_A_RUN)
            batch += 1
            if batch == 2 or batch == _BATCHES << rounds + 1:
                rounds += batch > 2
                self.control.report("Proving an upper bound")
                self.smaller.clear()
                self.tighten(_SLICES * 3**rounds, _SLICES_FOR_SMALLER * 3**rounds)


def space_for(
    n: int, k: int, threshold: int | None, monotone: bool, negatives: int | None
) -> Space:
    n = whole_number(n, "n for a search", 0, MAX_VARIABLES)
    space = Space(n, threshold_for(n, threshold), kind_for(k, monotone, negatives))
    if space.work > _MOST_WORK:
        raise InputError(
            "there are too many clauses and inputs to search: lower n, or the negations"
        )
    return space


def search_formula(
    n: int,
    k: int = 3,
    threshold: int | None = None,
    *,
    monotone: bool = False,
    negatives: int | None = None,
    symmetry: Iterable[str] = (),
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundFormula:
    """The sound k-CNF with the most models that the search finds, and an upper bound.

    With `negatives`, a clause may have k positive literals and that many negative ones. `symmetry`
    lists permutations such as "(1 2 3)(4 5)" that must keep the CNF; the bound stays the general
    one. If `control` stops the search, the best CNF so far is the result.

    >>> result = search_formula(6)
    >>> result.count, result.optimal
    (14, True)
    """
    space, control = space_for(n, k, threshold, monotone, negatives), control or Control()
    cycles = [symmetry] if isinstance(symmetry, str) else symmetry
    generators = [from_cycles(text, space.n) for text in cycles]
    search, stopped = FormulaSearch(space, seed, thread_count(jobs), control, generators), None
    try:
        search.run(valid_effort(effort))
    except Stopped as stop:
        stopped = stop.reason
    if not search.count:
        if generators:
            raise Stopped(
                stopped or "limit", "no sound CNF with this symmetry and a model was found"
            )
        built = build_formula(space.n, space.kind.positive, space.t)
        search.cnf, search.method = built.cnf, f"tiling ({built.method})"
    count = checked_count(search.cnf, space.t, Control())
    if not search.count <= count <= search.upper:
        raise Fault(f"the count {count} is not between {search.count} and the bound {search.upper}")
    method = search.method + "; none with this symmetry has more" * search.best_in_group
    return FoundFormula(search.cnf, space.t, count, search.upper, search.proof, method, stopped)
