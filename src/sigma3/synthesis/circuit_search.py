"""`search_circuit`: the least size. SAT refutes small sizes, and looks for one CNF fewer."""

import itertools
from collections.abc import Sequence

from sigma3 import log
from sigma3.analysis.bounds.classification import Classifier, within_reach
from sigma3.analysis.bounds.proved import proved_values
from sigma3.analysis.bounds.rules import Rules
from sigma3.circuits.model import Circuit
from sigma3.constructions.records import smallest_shipped
from sigma3.control import Control, thread_count
from sigma3.enum.solver import Solver
from sigma3.errors import Fault, Stopped
from sigma3.numerals import binomial
from sigma3.synthesis.circuit_building import build_circuit
from sigma3.synthesis.formula_search import FormulaSearch, space_for
from sigma3.synthesis.results import FoundCircuit, require_computes, valid_effort
from sigma3.synthesis.spaces import Encoding, Space

# For each question, at one unit of effort.
_SLICES, _CONFLICTS = 60, 100_000
_MOST_WORK_FOR_SAT, _STEPS_FOR_CLASSES = 10**7, 500_000_000


def _covering(
    space: Space, heavy: Sequence[int], size: int, ordered_from: int
) -> tuple[Encoding, list[tuple[range, dict[int, int]]]]:
    """So many sound CNFs accept all of `heavy`. From one of them on, they come in order."""
    encoding = Encoding(space, heavy)
    cnfs = [encoding.add_sound_cnf() for _ in range(size)]
    encoding.clauses += ([accepts[point] for _, accepts in cnfs] for point in heavy)
    for (_, first), (_, second) in itertools.pairwise(cnfs[ordered_from:]):
        encoding.require_not_smaller(list(first.values()), list(second.values()))
    return encoding, cnfs


def too_few(
    space: Space, size: int, classifier: Classifier, effort: float, control: Control
) -> bool:
    """True if it is shown that so many sound CNFs cannot cover the slice.

    The fullest of them accepts its share, so its family, or a link of that, lies in a listed one.
    The solver gets a case for each.
    """
    n, t, fixed = space.n, space.t, 0
    if space.work * size > _MOST_WORK_FOR_SAT or not within_reach(n, t, space.kind):
        return False
    least, steps = -(-binomial(n, t) // size), float(_STEPS_FOR_CLASSES)
    while not (listing := classifier.listing(n - fixed, t - fixed, least, steps)):
        if fixed:
            return False
        least, fixed, steps = classifier.link_size(n, t, least), 1, steps * effort
    heavy, ones = space.inputs([t]), (1 << n) - (1 << n - fixed)
    encoding, ((_, fullest), *_) = _covering(space, heavy, size, 1)
    families = listing.large(least)
    with Solver(encoding.clauses, control) as solver:
        for done, family in enumerate(map(frozenset, families)):
            control.report(f"Refuting {size} CNFs", done, len(families))
            outside = [-fullest[p] for p in heavy if p & ones == ones and p - ones not in family]
            while (answer := solver.solve(outside, work=1)) is None:
                if solver.conflicts > _CONFLICTS * effort:
                    return False
            if answer:
                return False
    return True


def circuit_of_size(space: Space, size: int, slices: float, control: Control) -> Circuit | bool:
    """A circuit of this size, or True if there is none, or False if the slices run out."""
    if space.work * size > _MOST_WORK_FOR_SAT:
        return False
    heavy = space.inputs([space.t] if space.kind.monotone else range(space.t, space.n + 1))
    encoding, cnfs = _covering(space, heavy, size, 0)
    encoding.break_variable_symmetry([accepts for _, accepts in cnfs])
    with Solver(encoding.clauses, control) as solver:
        answer = solver.solve(work=slices)
        if not answer:
            return answer is False
        true = set(solver.ones(encoding.top))
    return Circuit(space.n, [encoding.chosen_cnf(has, true) for has, _ in cnfs])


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
    """The smallest circuit that the search finds, and a lower bound; arguments as `search_formula`.

    It starts from the circuits and the proved values that ship, unless `afresh`.

    >>> result = search_circuit(6, 2)
    >>> result.size, result.optimal
    (3, True)
    """
    space, control = space_for(n, k, threshold, monotone, negatives), control or Control()
    jobs, slices = thread_count(jobs), _SLICES * valid_effort(effort)
    built = build_circuit(
        n, k, threshold, effort=min(effort, 1), jobs=jobs, seed=seed, control=control
    )
    circuit, stopped, known = built.circuit, built.stopped, () if afresh else proved_values()
    record = None if afresh else smallest_shipped(space.n, space.t, space.kind)
    if record and record.size < circuit.size:
        circuit = record.restricted(space.n, space.t)
    formulas = FormulaSearch(space, seed, jobs, control)

    def derived() -> tuple[int, str]:
        step = Rules(space.kind, [*known, *formulas.proved()]).size_at_least(space.n, space.t)
        return step.value, step.summary()

    lower, proof = derived()
    try:
        if lower < circuit.size:
            formulas.run(1 / 8)
            lower, proof = derived()
        while lower < circuit.size and too_few(space, lower, formulas.classifier, effort, control):
            log.info("the SAT solver has refuted the size %d", lower)
            lower, proof = lower + 1, "SAT"
        # Monotone circuits first: they are far easier to find.
        for searched in dict.fromkeys((space.with_negatives(0), space)):
            while lower < circuit.size:
                control.report(f"Looking for {circuit.size - 1} CNFs")
                fewer = circuit.size - 1
                with log.running("the SAT solver", "will %d %s do?", fewer, searched.kind):
                    answer = circuit_of_size(searched, fewer, slices, control)
                if isinstance(answer, bool):
                    if answer and searched == space:
                        lower, proof = circuit.size, "SAT"
                    break
                circuit = answer
    except Stopped as stop:
        stopped = stop.reason
    require_computes(circuit, space.t, jobs, Control())
    if circuit.size < lower:
        raise Fault(f"a circuit of size {circuit.size} is below the lower bound {lower}")
    return FoundCircuit(circuit, space.t, lower, proof, stopped, space.kind)
