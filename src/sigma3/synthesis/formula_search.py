"""`search_formula`: S(n, t, k), the most models of weight t that a sound CNF can have.

Local search, under no group and under random ones, raises the count. Classifying the sound families
lowers the upper bound, and finds the best CNF if the local search has not. No shipped value is
used.

The effort buys rounds. Each has a batch of local searches, then steps of classification, and now
and then a question to the SAT solver. All is counted in steps and not in seconds, so that a seed
gives the same result on every machine.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sigma3.analysis.bounds.classification import MAX_VARIABLES, Classifier, Listing, within_reach
from sigma3.analysis.bounds.derivation import Proved, Step
from sigma3.analysis.bounds.rules import deriver_for
from sigma3.circuits.kind import kind_for
from sigma3.circuits.model import Cnf
from sigma3.circuits.permutations import images_of
from sigma3.circuits.queries import NoModel
from sigma3.common import log
from sigma3.common.control import Control, in_threads, thread_count
from sigma3.common.errors import Fault, InputError, Stopped
from sigma3.common.parameters import checked, listed, seeded, threshold_for, whole_number
from sigma3.constructions.mixes import count_of, described, side_by_side
from sigma3.synthesis.formula_moves import (
    Outcome,
    Run,
    cnf_with_count,
    draw_batch,
    mix_of_small_optima,
)
from sigma3.synthesis.formulas import build_formula
from sigma3.synthesis.groups import Permutation
from sigma3.synthesis.results import FoundFormula, checked_count
from sigma3.synthesis.spaces import Space

# More and shorter rounds would hand a better count to the classification sooner, but cut each
# local search short.
_ROUNDS_PER_EFFORT = 16
CLASSIFYING_STEPS_PER_ROUND = 800_000_000
# The first batch may have left the count low, which makes classifying slow. So the second comes
# soon, and a search with no effort stays short.
_CLASSIFYING_STEPS_OF_THE_FIRST_ROUND = CLASSIFYING_STEPS_PER_ROUND // 10
# The solver starts anew each time. So it is asked in rounds 1, 2, 4, 8, …, each time for twice as
# long, and the tries that failed cost less together than the last.
_FIRST_SOLVER_SLICES = 12
# Clauses times inputs. Each run of the local search starts by relating the two.
_MOST_WORK = 2 * 10**10

# The share of the classifying that goes to lowering the upper bound. It is lost if the search
# finishes, and it is all the gain if it does not.
_SHARE_FROM_ABOVE = 0.15
# A listing from above aims at one of so many parts of the gap. A longer stride takes fewer
# listings, but each may be too slow to finish.
_PARTS_OF_THE_GAP = 3
_DOUBT_OF_THE_GUESS = 4  # The guess at a listing's steps can be this many times too high.

# The solver is plain SAT, asked again for each model more. The JSON has released this name for it.
_METHOD_OF_THE_SOLVER = "MaxSAT"


class Round(NamedTuple):
    number: int  # From 1.
    classifying_steps: int  # For this round and all before it, so that an overrun is made up.
    solver_slices: int  # 0 if the solver is not asked.


class Schedule:
    """With no effort there is still one round. The effort may be infinite."""

    def __init__(self, effort: float) -> None:
        self._rounds = max(1, effort * _ROUNDS_PER_EFFORT)
        self.all_classifying_steps = self._rounds * CLASSIFYING_STEPS_PER_ROUND

    def __iter__(self) -> Iterator[Round]:
        """The rounds in order.

        >>> [one.solver_slices for one in Schedule(effort=0.5)]
        [12, 24, 0, 48, 0, 0, 0, 96]
        """
        number = 0
        steps = _CLASSIFYING_STEPS_OF_THE_FIRST_ROUND
        solvers_turn = 1
        while number < self._rounds:
            number += 1
            slices = 0
            if number == solvers_turn:
                slices = _FIRST_SOLVER_SLICES * number
                solvers_turn *= 2
            yield Round(number, steps, slices)
            steps += CLASSIFYING_STEPS_PER_ROUND


class _Aim(NamedTuple):
    """A listing to work on: that of the families with `least` members or more."""

    least: int
    from_above: bool  # It only lowers the upper bound, and would not close the gap.


class FormulaSearch:
    """The best CNF and the upper bound for one space, both true at every moment."""

    def __init__(
        self,
        space: Space,
        seed: int,
        jobs: int,
        control: Control,
        symmetry: Sequence[Permutation] = (),
        all_classes: bool = False,
    ) -> None:
        self.space = space
        self._rng = seeded(seed)
        self._jobs = jobs
        self._control = control
        self._symmetry = symmetry
        self._all_classes = all_classes

        self.count = 0
        self.cnf = Cnf(space.n, [])
        self.method = ""
        self.best_in_group = False  # No CNF with the prescribed symmetry has more.

        self.classifier = Classifier(space.kind, jobs, control)
        self.upper = self._derived_bound()
        self.largest: Listing | None = None  # Once it holds every largest family.
        self._steps_from_above = 0
        self._hopeless = 0  # Listing families this small would take more than the effort.

    def run(self, effort: float) -> None:
        schedule = Schedule(effort)
        for this in schedule:
            if self._found_the_best and not self._next_aim(schedule):
                return
            if not self._found_the_best:
                self._control.report("Searching", this.number - 1)
                self._search_locally()
            if this.number == 1 and not self._symmetry and not self._found_the_best:
                self._try_small_optima()
            while self.classifier.steps < this.classifying_steps and (
                aim := self._next_aim(schedule)
            ):
                self._classify(aim, schedule)
            log.info(
                "round %d ends with a count of %d to %d", this.number, self.count, self.upper.value
            )
            if self._symmetry and this.solver_slices:
                self._settle_the_group(this.solver_slices)

    def proved(self) -> list[Proved]:
        """What the finished listings show, also those for fewer variables."""
        return [
            Proved("count", self.space.kind, listing.n, listing.t, listing.count_at_most, 0, "")
            for listing in self.classifier.finished()
        ]

    def _derived_bound(self) -> Step:
        return deriver_for(self.space.kind, self.proved()).count_at_most(self.space.n, self.space.t)

    @property
    def _found_the_best(self) -> bool:
        return self.count >= self.upper.value or self.best_in_group

    def _take(self, cnf: Cnf, count: int, method: str) -> None:
        self.cnf = cnf
        self.count = count
        self.method = method

    def _search_locally(self) -> None:
        """Each run starts from the same count to beat, so the threads cannot change the result."""
        runs = draw_batch(self.space, self._symmetry, self._rng)
        to_beat = self.count

        def search(run: Run, poll: Callable[[], None]) -> Outcome:
            return run.search(to_beat, self.upper.value, poll)

        outcomes = {}
        try:
            for index, outcome in in_threads(search, runs, self._jobs, self._control):
                outcomes[index] = outcome
        finally:  # The runs that finished before a stop count too.
            for index, outcome in sorted(outcomes.items()):
                if outcome.models > self.count:
                    self._take(self.space.cnf(outcome.clauses), outcome.models, runs[index].method)

    def _try_small_optima(self) -> None:
        """The local search is weak on many variables, and a low count makes classifying slow."""
        mix = mix_of_small_optima(self.space, self.classifier)
        if count_of(mix) > self.count:
            method = f"smaller optima side by side ({described(mix)})"
            self._take(side_by_side(mix, self.space.n), count_of(mix), method)
        self.upper = self._derived_bound()

    def _next_aim(self, schedule: Schedule) -> _Aim | None:
        """The listing that gets the next batch of steps, if any is worth them.

        Most steps go to showing that nothing beats the best CNF. The others ask for counts near
        the upper bound, which is far quicker, so that an unfinished search has lowered it.
        """
        if self.largest or not within_reach(self.space.n, self.space.t, self.space.kind):
            return None
        upper = self.upper.value
        spent = self.classifier.steps
        # The listing from this size on would end the search.
        decisive = max(1, self.count) if self._all_classes else self.count + 1
        feasible = decisive > self._hopeless

        if decisive > upper:  # A bound that cites a theorem is proved again, where that is quick.
            if self.upper.cited and feasible and spent < CLASSIFYING_STEPS_PER_ROUND:
                return _Aim(decisive, from_above=False)
            return None

        # Under a symmetry, the count may lie far below that of the best CNF.
        direct = feasible and not self._symmetry
        steps_to_share = spent if direct else schedule.all_classifying_steps
        if upper > self._hopeless and self._steps_from_above <= _SHARE_FROM_ABOVE * steps_to_share:
            gap = upper - max(decisive, self._hopeless + 1)
            return _Aim(upper - gap // _PARTS_OF_THE_GAP, from_above=True)
        return _Aim(decisive, from_above=False) if direct else None

    def _classify(self, aim: _Aim, schedule: Schedule) -> None:
        """Does one batch of a listing, and takes what that shows."""
        space = self.space
        classifier = self.classifier
        steps_before = classifier.steps
        finished_before = len(classifier.finished())
        listing = classifier.advance(space.n, space.t, aim.least)

        if aim.from_above:
            self._steps_from_above += classifier.steps - steps_before
        steps_left = classifier.steps_left(space.n, space.t, aim.least)
        if steps_left > _DOUBT_OF_THE_GUESS * schedule.all_classifying_steps:
            self._hopeless = aim.least

        if listing.done or len(classifier.finished()) > finished_before:
            self.upper = self._derived_bound()
        if listing.done and listing.families:
            self.largest = listing
        if not self._symmetry and (better := listing.large(self.count + 1)):
            self._take(space.cnf_accepting(better[0]), len(better[0]), "classification")

    def _settle_the_group(self, slices: float) -> None:
        """Asks the SAT solver for one model more, until there is none or the slices run out."""
        space = self.space
        while not self._found_the_best:
            answer = cnf_with_count(space, self.count + 1, self._symmetry, slices, self._control)
            if isinstance(answer, NoModel):
                self.best_in_group = answer is NoModel.NONE_EXISTS
                return
            self._take(answer, checked_count(answer, space.t, self._control), _METHOD_OF_THE_SOLVER)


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


def _generators(symmetry: Iterable[str], n: int) -> list[Permutation]:
    """From cycles on 1..n, as a user writes them, to images of 0..n−1."""
    texts = [symmetry] if isinstance(symmetry, str) else listed(symmetry, "the symmetry")
    return [tuple(image - 1 for image in images_of(text, n)[1:]) for text in texts]


def _checked_classes(space: Space, largest: Listing, count: int) -> tuple[Cnf, ...]:
    classes = tuple(map(space.cnf_accepting, largest.large(count)))
    if {checked_count(cnf, space.t, Control()) for cnf in classes} != {count}:
        raise Fault("a largest family's CNF has another count")
    return classes


def _checked_result(search: FormulaSearch, stopped: str | None, all_classes: bool) -> FoundFormula:
    """Counts the CNF once more, also after a stop. If the search found none, one is built."""
    space = search.space
    if search.count:
        cnf = search.cnf
        method = search.method
    else:
        built = build_formula(space.n, space.kind.positive, space.t)
        cnf = built.cnf
        method = built.method
    if search.best_in_group:
        method += "; none with this symmetry has more"

    count = checked_count(cnf, space.t, Control())
    upper = search.upper
    if not search.count <= count <= upper.value:
        raise Fault(f"the count {count} is not between {search.count} and the bound {upper.value}")
    classes = None
    if all_classes and search.largest:
        classes = _checked_classes(space, search.largest, count)
    return FoundFormula(
        cnf, space.t, count, upper.value, upper.summary(), method, stopped, space.kind, classes
    )


@checked
def search_formula(
    n: int,
    k: int = 3,
    threshold: int | None = None,
    *,
    monotone: bool = False,
    negatives: int | None = None,
    symmetry: Iterable[str] = (),
    all_classes: bool = False,
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundFormula:
    """Searches for the sound k-CNF with the most models, and for an upper bound.

    Args:
        n: The number of variables, at most 20.
        k: The most literals in a clause.
        threshold: The least weight to accept, t. By default it is Majority's, ⌈n/2⌉.
        monotone: Allow no negative literal.
        negatives: Allow so many negative literals in a clause, beside k positive ones.
        symmetry: Permutations such as "(1 2 3)(4 5)" that must keep the CNF. The bound stays the
            one for all CNFs.
        all_classes: Also find every largest family of models, up to permutation.
        effort: Search so many times as long. With `math.inf`, only `control` ends it.
        jobs: The most threads. By default, all the cores that the process may use.
        seed: For the random choices. The same seed gives the same result.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        The best CNF and the bound. If `control` stops the search, they are the best so far.

    Raises:
        InputError: An argument cannot be used, or there are too many clauses and inputs to search.
        Stopped: No CNF with the symmetry was found.

    Example:
        >>> result = sigma3.search_formula(6)
        >>> result.count, result.optimal
        (14, True)
    """
    space = space_for(n, k, threshold, monotone, negatives)
    control = control or Control()
    generators = _generators(symmetry, space.n)
    if all_classes and generators:
        raise InputError("the classes are of all CNFs, with any symmetry: ask for one or the other")
    search = FormulaSearch(space, seed, thread_count(jobs), control, generators, all_classes)
    stopped = None
    try:
        with log.running("the search for a formula", "its bound is %d", search.upper.value):
            search.run(effort)
    except Stopped as stop:
        stopped = stop.reason
    if generators and not search.count:
        raise Stopped(stopped or "limit", "no sound CNF with this symmetry and a model was found")
    return _checked_result(search, stopped, all_classes)
