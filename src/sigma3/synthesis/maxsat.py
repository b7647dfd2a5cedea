"""One model more by SAT. Classification knows no symmetry to keep, and this does."""

from collections.abc import Sequence

from sigma3.circuits.encoders import at_most
from sigma3.circuits.model import Cnf, unpacked
from sigma3.control import Control
from sigma3.enum.solver import Solver
from sigma3.numerals import binomial
from sigma3.synthesis.groups import Permutation
from sigma3.synthesis.spaces import Encoding, Space

_MOST_INPUTS, _MOST_WORK = 130, 10**6


def cnf_with_count(
    space: Space, least: int, symmetry: Sequence[Permutation], slices: float, control: Control
) -> Cnf | bool:
    """A sound CNF that `symmetry` keeps, with `least` models or more; or True if there is none;
    or False if the slices run out."""
    if binomial(space.n, space.t) > _MOST_INPUTS or space.work > _MOST_WORK:
        return False
    encoding = Encoding(space, space.inputs([space.t]))
    has, accepts = encoding.add_sound_cnf()
    rejected = [-accepted for accepted in accepts.values()]
    encoding.top, _, few = at_most(rejected, len(rejected) - least, encoding.top, control.poll)
    encoding.clauses += map(list, unpacked(few))
    variable_of = dict(zip(space.clauses, has, strict=True))
    for images in symmetry:
        for clause, variable in variable_of.items():
            plus, minus = (
                sum(1 << images[v] for v in range(space.n) if s >> v & 1) for s in clause
            )
            encoding.clauses.append([-variable, variable_of[plus, minus]])
    with Solver(encoding.clauses, control) as solver:
        answer = solver.solve(work=slices)
        if not answer:
            return answer is False
        true = set(solver.ones(encoding.top))
    return space.cnf(clause for clause, variable in variable_of.items() if variable in true)
