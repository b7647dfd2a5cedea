"""Asks a SAT solver for a sound CNF with a given symmetry and a given number of models.

The classification cannot keep to a group. Here that is one implication for each clause and
generator, so asking for one model more than the best CNF has settles the question for the group.
"""

from collections.abc import Sequence

from sigma3.circuits.encoders import at_most
from sigma3.circuits.model import Cnf, unpacked
from sigma3.control import Control
from sigma3.enum.solver import Solver
from sigma3.numerals import binomial
from sigma3.synthesis.encoding import Encoding
from sigma3.synthesis.groups import Permutation
from sigma3.synthesis.spaces import Space

# The solver must count the accepted inputs, which it does badly. Larger slices are not tried.
_MOST_INPUTS = 130
# Clauses times inputs, which bounds the size of the encoding.
_MOST_WORK = 10**6


def _image(variables: int, images: Permutation) -> int:
    return sum(1 << image for v, image in enumerate(images) if variables >> v & 1)


def cnf_with_count(
    space: Space, least: int, symmetry: Sequence[Permutation], slices: float, control: Control
) -> Cnf | bool:
    """A sound CNF that `symmetry` keeps, with `least` models or more; or True if there is none;
    or False if the slices run out."""
    if binomial(space.n, space.t) > _MOST_INPUTS or space.work > _MOST_WORK:
        return False
    encoding = Encoding(space, space.inputs([space.t]))
    cnf = encoding.add_sound_cnf()

    rejected = [-accepted for accepted in cnf.accepts.values()]
    most_rejected = len(rejected) - least
    encoding.top, _, counting = at_most(rejected, most_rejected, encoding.top, control.poll)
    encoding.clauses += map(list, unpacked(counting))

    variable_of = dict(zip(space.clauses, cnf.has, strict=True))
    for images in symmetry:
        for (plus, minus), variable in variable_of.items():
            image = _image(plus, images), _image(minus, images)
            encoding.clauses.append([-variable, variable_of[image]])

    with Solver(encoding.clauses, control) as solver:
        answer = solver.solve(work=slices)
        if not answer:
            return answer is False
        true = set(solver.ones(encoding.top))
    return space.cnf(clause for clause, variable in variable_of.items() if variable in true)
