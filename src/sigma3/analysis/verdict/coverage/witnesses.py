"""Failing inputs where the sieve is out of reach. The caller re-evaluates whatever is found."""

from collections.abc import Sequence

from sigma3.analysis.verdict.sieve.bitslices import Points, planes_of
from sigma3.circuits import queries
from sigma3.circuits.model import Circuit, Cnf, Model, literal_count
from sigma3.control import Control
from sigma3.enum import compiled
from sigma3.numerals import binomial
from sigma3.parameters import seeded

# A larger sample finds rarer misses, but it is drawn in Python, one variable at a time.
_SAMPLED_BITS = 1 << 20
_FEWEST_SAMPLES = 2
_MOST_SAMPLES = 4096
# Writing and loading a query is not counted in the solver's slices, so its size has a limit.
_MOST_SAT_LITERALS = 3_000_000
_LITERALS_A_VARIABLE = 300  # A rough allowance for the constraint on the weight.


def random_points(n: int, weights: Sequence[int], count: int, seed: int) -> Points:
    rng = seeded(seed)
    variables = range(1, n + 1)
    inputs = (rng.sample(variables, weights[i % len(weights)]) for i in range(count))
    return Points(count, planes_of(n, count, inputs))


def by_sampling(
    circuit: Circuit, weights: Sequence[int], seed: int, control: Control
) -> Model | None:
    count = max(_FEWEST_SAMPLES, min(_MOST_SAMPLES, _SAMPLED_BITS // (circuit.n + 1)))
    points = random_points(circuit.n, weights, count, seed)
    missed = points.missed_by(circuit, control.poll)
    return points.first(missed) if missed else None


def by_counting(circuit: Circuit, t: int, steps: int, control: Control) -> Model | None:
    """Fixes one variable after another so that the counts still sum to less than the slice.

    Pre: the circuit is sound and they do so at the start. None if a count takes too many steps.
    """
    n = circuit.n
    cnfs = [cnf.clauses for cnf in circuit.cnfs]
    units: list[tuple[int]] = []
    ones: list[int] = []
    for variable in range(1, n + 1):
        trial = [Cnf(n, [*clauses, *units, (variable,)]) for clauses in cnfs]
        weighed = compiled.weigh(trial, True, steps, compiled.DEFAULT_MEMORY, 1, control)
        at_threshold = [weighing.count for _, weighing in weighed if weighing.least == t]
        if None in at_threshold:
            return None
        room = binomial(n - variable, t - len(ones) - 1)
        if sum(filter(None, at_threshold)) < room:
            ones.append(variable)
        units.append((variable if variable in ones else -variable,))
    return tuple(ones)


def _solve(circuit: Circuit, query: queries.Query, work: float, control: Control) -> Model | bool:
    from sigma3.enum.solver import Solver

    with Solver(query[1], control) as solver:
        answer = solver.solve(work=work)
        if answer:
            return solver.ones(circuit.n)
        return answer is False


def _too_large(circuit: Circuit) -> bool:
    return circuit.n * _LITERALS_A_VARIABLE + literal_count(circuit.cnfs) > _MOST_SAT_LITERALS


def miss_by_sat(
    circuit: Circuit, lightest: int, heaviest: int, work: float, control: Control
) -> Model | bool:
    """A missed input of these weights, or True if there is none, or False if `work` runs out."""
    if _too_large(circuit):
        return False
    query = queries.completeness(circuit, lightest, heaviest, control.poll)
    return _solve(circuit, query, work, control)


def light_by_sat(cnf: Cnf, t: int, work: float, control: Control) -> Model | bool:
    """A model lighter than t, or True if there is none, or False if `work` runs out."""
    circuit = Circuit(cnf.n, [cnf])
    if _too_large(circuit):
        return False
    return _solve(circuit, queries.soundness(circuit, t, control.poll), work, control)
