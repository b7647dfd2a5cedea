"""`search_circuit`: the least size, closed in on from both sides.

The lower bound starts from the most models that one CNF can have, and the SAT solver refutes one
size after another, with a case for each class of the fullest CNF. The upper bound starts from a
built circuit, and the solver looks for one with a CNF fewer.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from sigma3.analysis.bounds.classification import Classifier, Family, within_reach
from sigma3.analysis.bounds.derivation import Proved
from sigma3.analysis.bounds.rules import deriver_for, proved_values
from sigma3.circuits.model import Circuit
from sigma3.circuits.queries import NoModel
from sigma3.common import log
from sigma3.common.control import Control, thread_count
from sigma3.common.errors import Fault, Stopped
from sigma3.common.numerals import binomial
from sigma3.common.parameters import checked
from sigma3.constructions.records import smallest_shipped
from sigma3.enum.solver import Solver
from sigma3.synthesis.circuit_building import build_circuit
from sigma3.synthesis.formula_search import FormulaSearch, space_for
from sigma3.synthesis.results import FoundCircuit, require_computes
from sigma3.synthesis.spaces import Encoding, Space, UnknownCnf

# What one question may take, at one unit of effort. More settles more, and wastes more on the rest.
_SLICES = 60  # To find a circuit of one size.
_CONFLICTS = 100_000  # To refute one size, in all its cases.
_STEPS_FOR_CLASSES = 500_000_000  # To list those cases.
_EFFORT_FOR_FORMULAS = 1 / 8  # Only the bound on the count is wanted of that search.
# Clauses times inputs times CNFs, which bounds the size of the encoding.
_MOST_WORK_FOR_SAT = 10**7


def _covering(
    space: Space, heavy: Sequence[int], size: int, ordered_from: int
) -> tuple[Encoding, list[UnknownCnf]]:
    """So many sound CNFs accept all of `heavy`. From one of them on, they come in order."""
    encoding = Encoding(space, heavy)
    cnfs = [encoding.add_sound_cnf() for _ in range(size)]
    for point in heavy:
        encoding.clauses.append([cnf.accepts[point] for cnf in cnfs])
    for first, second in itertools.pairwise(cnfs[ordered_from:]):
        encoding.require_not_smaller(list(first.accepts.values()), list(second.accepts.values()))
    return encoding, cnfs


class _Cases(NamedTuple):
    """Up to permutation, a CNF's models that have the variables `ones` lie in one of `families`,
    which leave those variables out."""

    families: list[Family]
    ones: int


def _cases_of_the_fullest(
    space: Space, size: int, classifier: Classifier, effort: float
) -> _Cases | None:
    """The families of the slice, or if listing them takes too long, those of a link."""
    n, t = space.n, space.t
    share = -(-binomial(n, t) // size)
    if listing := classifier.listing(n, t, share, _STEPS_FOR_CLASSES):
        return _Cases(listing.large(share), ones=0)
    link_size = classifier.link_size(n, t, share)
    if listing := classifier.listing(n - 1, t - 1, link_size, _STEPS_FOR_CLASSES * effort):
        return _Cases(listing.large(link_size), ones=1 << (n - 1))
    return None


def too_few(
    space: Space, size: int, classifier: Classifier, effort: float, control: Control
) -> bool:
    """True if it is shown that so many sound CNFs cannot cover the slice.

    The fullest of them accepts its share, so its family, or a link of that, lies in a listed one.
    The solver gets a case for each.
    """
    if space.work * size > _MOST_WORK_FOR_SAT or not within_reach(space.n, space.t, space.kind):
        return False
    cases = _cases_of_the_fullest(space, size, classifier, effort)
    if not cases:
        return False
    families, ones = cases
    heavy = space.inputs([space.t])
    encoding, cnfs = _covering(space, heavy, size, ordered_from=1)
    fullest = cnfs[0]
    accepts = {point - ones: fullest.accepts[point] for point in heavy if point & ones == ones}
    with Solver(encoding.clauses, control) as solver:
        for done, family in enumerate(map(frozenset, families)):
            control.report(f"Refuting {size} CNFs", done, len(families))
            outside = [-accepted for member, accepted in accepts.items() if member not in family]
            while (answer := solver.solve(outside, work=1)) is None:
                if solver.conflicts > _CONFLICTS * effort:
                    return False
            if answer:
                return False
    return True


def circuit_of_size(space: Space, size: int, slices: float, control: Control) -> Circuit | NoModel:
    if space.work * size > _MOST_WORK_FOR_SAT:
        return NoModel.GAVE_UP
    heaviest = space.t if space.kind.monotone else space.n
    heavy = space.inputs(range(space.t, heaviest + 1))
    encoding, cnfs = _covering(space, heavy, size, ordered_from=0)
    encoding.break_variable_symmetry(cnfs)
    with Solver(encoding.clauses, control) as solver:
        answer = solver.model(encoding.top, slices)
    if isinstance(answer, NoModel):
        return answer
    true = set(answer)
    return Circuit(space.n, [encoding.chosen_cnf(cnf, true) for cnf in cnfs])


class _CircuitSearch:
    """The smallest circuit and the lower bound, both true at every moment."""

    def __init__(
        self, circuit: Circuit, formulas: FormulaSearch, known: Sequence[Proved], control: Control
    ) -> None:
        self.circuit = circuit
        self._space = formulas.space
        self._formulas = formulas
        self._known = known
        self._control = control
        self._derive_bound()

    @property
    def _open(self) -> bool:
        return self.lower < self.circuit.size

    def _derive_bound(self) -> None:
        rules = deriver_for(self._space.kind, [*self._known, *self._formulas.proved()])
        step = rules.size_at_least(self._space.n, self._space.t)
        self.lower: int = step.value
        self.proof = step.summary()

    def _refuted(self, size: int) -> None:
        self.lower = size + 1
        self.proof = "SAT"

    def raise_the_bound(self, effort: float) -> None:
        if self._open:
            self._formulas.run(_EFFORT_FOR_FORMULAS)
            self._derive_bound()
        classifier = self._formulas.classifier
        while self._open and too_few(self._space, self.lower, classifier, effort, self._control):
            log.info("the SAT solver has refuted the size %d", self.lower)
            self._refuted(self.lower)

    def shrink(self, searched: Space, effort: float) -> None:
        """Asks for one CNF fewer, in this part of the space, for as long as there is an answer."""
        while self._open:
            fewer = self.circuit.size - 1
            self._control.report(f"Looking for {fewer} CNFs")
            with log.running("the SAT solver", "will %d %s do?", fewer, searched.kind):
                answer = circuit_of_size(searched, fewer, _SLICES * effort, self._control)
            if isinstance(answer, NoModel):
                if answer is NoModel.NONE_EXISTS and searched == self._space:
                    self._refuted(fewer)
                return
            self.circuit = answer


@checked
def search_circuit(
    n: int,
    k: int = 3,
    threshold: int | None = None,
    *,
    monotone: bool = False,
    negatives: int | None = None,
    afresh: bool = False,
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundCircuit:
    """Searches for the smallest circuit, and for a lower bound, with a SAT solver.

    Args:
        n: The number of variables, at most 20.
        k: The most literals in a clause.
        threshold: The least weight to accept, t. By default it is Majority's, ⌈n/2⌉.
        monotone: Allow no negative literal.
        negatives: Allow so many negative literals in a clause, beside k positive ones.
        afresh: Use no circuit and no proved value that ships.
        effort: Search so many times as long. With `math.inf`, only `control` ends it.
        jobs: The most threads. By default, all the cores that the process may use.
        seed: For the random choices. The same seed gives the same result.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        The smallest circuit and the bound. If `control` stops the search, they are the best so far.

    Raises:
        InputError: An argument cannot be used, or there are too many clauses and inputs to search.
        Stopped: `control` ended the work before there was any circuit.

    Example:
        >>> result = sigma3.search_circuit(6, 2)
        >>> result.size, result.optimal
        (3, True)
    """
    space = space_for(n, k, threshold, monotone, negatives)
    control = control or Control()
    jobs = thread_count(jobs)
    built = build_circuit(
        n, k, threshold, effort=min(effort, 1), jobs=jobs, seed=seed, control=control
    )
    start = built.circuit
    known: Sequence[Proved] = ()
    if not afresh:
        known = proved_values()
        record = smallest_shipped(space.n, space.t, space.kind)
        if record and record.size < start.size:
            start = record.restricted(space.n, space.t)

    search = _CircuitSearch(start, FormulaSearch(space, seed, jobs, control), known, control)
    stopped = built.stopped
    try:
        search.raise_the_bound(effort)
        if not space.kind.monotone:  # Monotone circuits first: they are far easier to find.
            search.shrink(space.with_negatives(0), effort)
        search.shrink(space, effort)
    except Stopped as stop:
        stopped = stop.reason

    circuit = search.circuit
    require_computes(circuit, space.t, jobs, Control())
    if circuit.size < search.lower:
        raise Fault(f"a circuit of size {circuit.size} is below the lower bound {search.lower}")
    return FoundCircuit(circuit, space.t, search.lower, search.proof, stopped, space.kind)
