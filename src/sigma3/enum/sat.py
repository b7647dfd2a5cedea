"""Enum through a SAT solver: a second opinion that shares no search code with the others.

A totalizer counts the true variables, and the solver is asked for a lighter model until there is
none. Each model that is listed is then blocked by a clause, so the work grows with their number.
"""

from collections.abc import Generator, Iterator

from sigma3.circuits.model import Cnf, Model, unpacked
from sigma3.circuits.queries import totalizer
from sigma3.common.control import Control
from sigma3.enum.solver import Solver


def _solver_for(cnf: Cnf, control: Control) -> tuple[Solver, list[int]]:
    """A solver, and the variables that occur positively. No minimal model has any other."""
    useful = {literal for clause in cnf.clauses for literal in clause if literal > 0}
    useless = [[-variable] for variable in range(1, cnf.n + 1) if variable not in useful]
    return Solver([*cnf.clauses, *useless], control), sorted(useful)


def lightest_models(cnf: Cnf, control: Control) -> Generator[Model, None, None]:
    solver, useful = _solver_for(cnf, control)
    with solver:
        if not solver.solve():
            return
        weight = len(solver.ones(cnf.n))
        if weight:
            _, exceeds, counting = totalizer(useful, weight, cnf.n, control.poll)
            solver.add_all(unpacked(counting))
            while weight and solver.solve([-exceeds[weight - 1]]):
                weight = len(solver.ones(cnf.n))
            if weight < len(useful):
                solver.add([-exceeds[weight]])
        while solver.solve():
            model = solver.ones(cnf.n)
            yield model
            solver.add([-variable for variable in model])


def minimal_models(cnf: Cnf, control: Control) -> Iterator[Model]:
    """Blocks each model with its supersets, and goes down while a model lies inside it."""
    solver, useful = _solver_for(cnf, control)
    with solver:
        while solver.solve():
            smaller = True
            while smaller:
                model = solver.ones(cnf.n)
                solver.add([-variable for variable in model])
                zeros = sorted(set(useful) - set(model))
                smaller = bool(solver.solve([-variable for variable in zeros]))
            yield model
