"""What a count that was stopped can still say: a range for τ, and a light model."""

from collections import Counter

from sigma3.circuits.model import Cnf, Model, literal_count
from sigma3.control import Control
from sigma3.errors import Stopped

# The user has asked for an end, so what follows must seem to take no time.
_SECONDS_AFTER_A_STOP = 0.3
_MOST_LITERALS_AFTER_A_STOP = 300_000


def _any_model(cnf: Cnf) -> set[int] | None:
    """Its true variables. With few negations, all that occur positively often make a model."""
    true = {literal for clause in cnf.clauses for literal in clause if literal > 0}
    if cnf._holds(frozenset(true)):
        return true
    from sigma3.enum.solver import Solver

    try:
        with Solver(cnf.clauses, Control(timeout=_SECONDS_AFTER_A_STOP)) as solver:
            return set(solver.ones(cnf.n)) if solver.solve() else None
    except Stopped:
        return None


def a_light_model(cnf: Cnf) -> Model | None:
    """Any model, from which 1s are then dropped one by one, the rarest variables first."""
    if literal_count([cnf]) > _MOST_LITERALS_AFTER_A_STOP:
        return None
    true = _any_model(cnf)
    if true is None:
        return None
    clauses_with: dict[int, list[int]] = {}
    for index, clause in enumerate(cnf.clauses):
        for literal in set(clause):
            clauses_with.setdefault(literal, []).append(index)
    holding = (literal for literal in clauses_with if (literal > 0) == (abs(literal) in true))
    support = Counter(index for literal in holding for index in clauses_with[literal])
    for variable in sorted(true, key=lambda v: (len(clauses_with.get(v, ())), v)):
        if all(support[index] > 1 for index in clauses_with.get(variable, ())):
            true.remove(variable)
            support.subtract(clauses_with.get(variable, ()))
            support.update(clauses_with.get(-variable, ()))
    return tuple(sorted(true))


def stopped_count(
    reason: str, known: str, least: int, model: Model | None, start: Model
) -> Stopped:
    """τ is at least `least`, and at most the weight of `model`, which is as seen from `start`."""
    most = None if model is None else len(model)
    if most is None:
        tau = f"τ ≥ {least}"
    elif least == most:
        tau = f"τ = {most}"
    else:
        tau = f"{least} ≤ τ ≤ {most}"
    stopped = Stopped(reason, f"{tau}, and {known}" if known else tau)
    stopped.tau_range = least, most
    stopped.model = None if model is None else tuple(sorted({*model} ^ {*start}))
    return stopped
