"""`search_circuit`: the least size. From a built circuit, SAT is asked for one CNF fewer."""

import itertools

from sigma3.circuits.model import Circuit
from sigma3.control import Control, thread_count
from sigma3.enum.solver import Solver
from sigma3.errors import Fault, Stopped
from sigma3.synthesis.circuit_building import build_circuit
from sigma3.synthesis.formula_search import FormulaSearch, space_for
from sigma3.synthesis.results import FoundCircuit, require_computes, valid_effort
from sigma3.synthesis.spaces import Encoding, Space

_SLICES = 60  # For each question, at one unit of effort.
_MOST_WORK_FOR_SAT = 10**7


def circuit_of_size(space: Space, size: int, slices: float, control: Control) -> Circuit | bool:
    """A circuit of this size, or True if there is none, or False if the slices run out."""
    if space.work * size > _MOST_WORK_FOR_SAT:
        return False
    heavy = space.inputs([space.t] if space.kind.monotone else range(space.t, space.n + 1))
    encoding = Encoding(space, heavy)
    cnfs = [encoding.add_sound_cnf() for _ in range(size)]
    encoding.clauses += ([accepts[point] for _, accepts in cnfs] for point in heavy)
    for (_, first), (_, second) in itertools.pairwise(cnfs):
        encoding.require_not_smaller(list(first.values()), list(second.values()))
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
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundCircuit:
    """The smallest circuit that the search finds, and a lower bound; arguments as `search_formula`.

    >>> result = search_circuit(6, 2)
    >>> result.size, result.optimal
    (3, True)
    """
    space, control = space_for(n, k, threshold, monotone, negatives), control or Control()
    jobs, slices = thread_count(jobs), _SLICES * valid_effort(effort)
    built = build_circuit(
        n, k, threshold, effort=min(effort, 1), jobs=jobs, seed=seed, control=control
    )
    circuit, stopped, inputs = built.circuit, built.stopped, space.bound().slice
    formulas = FormulaSearch(space, seed, jobs, control)
    lower, proof = -(-inputs // formulas.upper), formulas.proof
    try:
        if lower < circuit.size:
            formulas.run(1 / 8)
            lower, proof = (
                -(-inputs // formulas.upper),
                f"a count of at most {formulas.upper} a CNF, by {formulas.proof}",
            )
        # Monotone circuits first: they are far easier to find.
        for searched in dict.fromkeys((space.with_negatives(0), space)):
            while lower < circuit.size:
                control.report(f"Looking for {circuit.size - 1} CNFs")
                answer = circuit_of_size(searched, circuit.size - 1, slices, control)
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
    return FoundCircuit(circuit, space.t, lower, proof, stopped)
