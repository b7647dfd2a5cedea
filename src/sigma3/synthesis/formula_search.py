"""`search_formula`: S(n, t, k), the most models of weight t that a sound CNF can have.

Local search, under no group and under random ones, raises the count. Classifying the sound families
lowers the upper bound, and finds the best CNF if the local search has not. No shipped value is
used.
"""

from collections.abc import Callable, Iterable, Sequence

from sigma3 import _kernel, log
from sigma3.analysis.bounds.classification import MAX_VARIABLES, Classifier, Listing, within_reach
from sigma3.analysis.bounds.proved import Proved
from sigma3.analysis.bounds.rules import Rules, Step
from sigma3.circuits.kind import kind_for
from sigma3.circuits.model import Cnf
from sigma3.circuits.permutations import images_of
from sigma3.constructions.mixes import count_of, described, side_by_side
from sigma3.control import Control, in_threads, thread_count
from sigma3.errors import Fault, InputError, Stopped
from sigma3.parameters import seeded, threshold_for, whole_number
from sigma3.synthesis.formulas import build_formula
from sigma3.synthesis.groups import Permutation, random_generators
from sigma3.synthesis.maxsat import cnf_with_count
from sigma3.synthesis.results import FoundFormula, checked_count, valid_effort
from sigma3.synthesis.small_gadgets import mix_of_small_optima
from sigma3.synthesis.spaces import Space

_MOST_WORK = 2 * 10**10

# One unit of effort is so many rounds. Each has a batch of local searches and steps to classify.
_ROUNDS, _RUNS_A_BATCH, _STEPS_A_RUN, _CLASSIFYING_STEPS = 16, 16, 4_000_000, 800_000_000
_SHARE_FROM_ABOVE = 0.15
_DOUBT_OF_THE_GUESS = 4  # The guess at a listing's steps can be this many times too high.
_SLICES = 12

_Run = tuple[Space, Sequence[Permutation], int]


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
        self.space, self.symmetry, self.jobs, self.control = space, symmetry, jobs, control
        self.rng, self.classifier = seeded(seed), Classifier(space.kind, jobs, control)
        self.count, self.cnf, self.method = 0, Cnf(space.n, []), ""
        self.all_classes, self.best_in_group = all_classes, False
        self.largest: Listing | None = None  # Once it holds every largest family.
        self.upper = self._derived_bound()
        self._steps_from_above = 0
        self._hopeless = 0  # Listing families this small would take more than the effort.

    def proved(self) -> list[Proved]:
        """What the finished listings show, also those for fewer variables."""
        listings, kind = self.classifier.finished(), self.space.kind
        return [Proved("count", kind, one.n, one.t, one.count_at_most, 0, "") for one in listings]

    def _derived_bound(self) -> Step:
        return Rules(self.space.kind, self.proved()).count_at_most(self.space.n, self.space.t)

    @property
    def _found_the_best(self) -> bool:
        return self.count >= self.upper.value or self.best_in_group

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
            search.improve(to_beat, self.upper.value, steps * (1 if generators else 3), poll)
            return search.best_count(), search.best_clauses()

        try:
            for index, result in in_threads(run, drawn, self.jobs, self.control):
                found[index] = result
        finally:
            for index in sorted(found):
                if found[index][0] > self.count:
                    self.count, self.cnf = found[index][0], self.space.cnf(found[index][1])
                    self.method = "local search" + " under a group" * bool(drawn[index][1])

    def _next_listing(self, allowed: float) -> tuple[int, bool] | None:
        """The least size to list next, and whether that is from above.

        Most steps go to showing that nothing beats the best CNF. The others ask for counts near
        the upper bound, which is far quicker, so that an unfinished search has lowered it.
        """
        space, upper, spent = self.space, self.upper.value, self.classifier.steps
        if self.largest or not within_reach(space.n, space.t, space.kind):
            return None
        beating = max(1, self.count + (not self.all_classes))
        if beating > upper:  # A bound that cites a theorem is proved again, where that is quick.
            quick = spent < _CLASSIFYING_STEPS and beating > self._hopeless
            return (beating, False) if self.upper.cited and quick else None
        near_upper = upper - (upper - max(beating, self._hopeless + 1)) // 3
        direct = beating > self._hopeless and not self.symmetry
        turn = self._steps_from_above <= _SHARE_FROM_ABOVE * (spent if direct else allowed)
        if turn and upper > self._hopeless:
            return near_upper, True
        return (beating, False) if direct else None

    def _classify(self, steps: float, allowed: float) -> None:
        """Goes on until `steps` are spent, of the `allowed` for the whole search."""
        space, classifier = self.space, self.classifier
        while classifier.steps < steps and (wanted := self._next_listing(allowed)):
            (least, from_above), before = wanted, classifier.steps
            finished = len(classifier.finished())
            listing = classifier.advance(space.n, space.t, least)
            self._steps_from_above += (classifier.steps - before) * from_above
            if classifier.steps_left(space.n, space.t, least) > _DOUBT_OF_THE_GUESS * allowed:
                self._hopeless = least
            if listing.done or len(classifier.finished()) > finished:
                self.upper = self._derived_bound()
            if listing.done and listing.families:
                self.largest = listing
            if not self.symmetry and (better := listing.large(self.count + 1)):
                self.count, self.cnf = len(better[0]), space.cnf_accepting(better[0])
                self.method = "classification"

    def _try_small_optima(self) -> None:
        """The local search is weak on many variables, and a low count makes classifying slow."""
        mix = mix_of_small_optima(self.space, self.classifier)
        if count_of(mix) > self.count:
            self.count, self.cnf = count_of(mix), side_by_side(mix, self.space.n)
            self.method = f"smaller optima side by side ({described(mix)})"
        self.upper = self._derived_bound()

    def _settle_the_group(self, slices: float) -> None:
        while not self._found_the_best:
            answer = cnf_with_count(self.space, self.count + 1, self.symmetry, slices, self.control)
            if isinstance(answer, bool):
                self.best_in_group = answer
                return
            self.count, self.cnf = checked_count(answer, self.space.t, self.control), answer
            self.method = "MaxSAT"

    def run(self, effort: float) -> None:
        """With no effort there is still one batch, and a little classifying."""
        rounds, most = 0, max(1, effort * _ROUNDS)
        allowed = most * _CLASSIFYING_STEPS
        while rounds < most and (not self._found_the_best or self._next_listing(allowed)):
            if not self._found_the_best:
                self.control.report("Searching", rounds)
                self.run_batch(_RUNS_A_BATCH, _STEPS_A_RUN)
            if not (rounds or self.symmetry or self._found_the_best):
                self._try_small_optima()
            rounds += 1
            # The first round is short.
            self._classify(_CLASSIFYING_STEPS * (rounds - 0.9), allowed)
            log.info("round %d ends with a count of %d to %d", rounds, self.count, self.upper.value)
            if self.symmetry and rounds.bit_count() == 1:
                self._settle_the_group(_SLICES * rounds)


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
    all_classes: bool = False,
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundFormula:
    """The sound k-CNF with the most models that the search finds, and an upper bound.

    With `negatives`, a clause may have k positive literals and that many negative ones. `symmetry`
    lists permutations such as "(1 2 3)(4 5)" that must keep the CNF; the bound stays the general
    one. `all_classes` asks for every largest family of models too, up to permutation.
    If `control` stops the search, the best CNF so far is the result.

    >>> result = search_formula(6)
    >>> result.count, result.optimal
    (14, True)
    """
    space, control = space_for(n, k, threshold, monotone, negatives), control or Control()
    cycles = [symmetry] if isinstance(symmetry, str) else symmetry
    generators = [tuple(v - 1 for v in images_of(text, space.n)[1:]) for text in cycles]
    if all_classes and generators:
        raise InputError("the classes are of all CNFs, with any symmetry: ask for one or the other")
    search = FormulaSearch(space, seed, thread_count(jobs), control, generators, all_classes)
    stopped = classes = None
    try:
        with log.running("the search for a formula", "its bound is %d", search.upper.value):
            search.run(valid_effort(effort))
    except Stopped as stop:
        stopped = stop.reason
    if not search.count:
        if generators:
            raise Stopped(
                stopped or "limit", "no sound CNF with this symmetry and a model was found"
            )
        built = build_formula(space.n, space.kind.positive, space.t)
        search.cnf, search.method = built.cnf, built.method
    count = checked_count(search.cnf, space.t, Control())
    upper = search.upper
    if not search.count <= count <= upper.value:
        raise Fault(f"the count {count} is not between {search.count} and the bound {upper.value}")
    if all_classes and search.largest:
        classes = tuple(map(space.cnf_accepting, search.largest.large(count)))
        if {checked_count(cnf, space.t, Control()) for cnf in classes} != {count}:
            raise Fault("a largest family's CNF has another count")
    method = search.method + "; none with this symmetry has more" * search.best_in_group
    bound = upper.value, upper.summary()
    return FoundFormula(search.cnf, space.t, count, *bound, method, stopped, space.kind, classes)
