"""k-SAT by local enumeration: part 2 of the paper's Proposition 1."""

from collections.abc import Iterable
from dataclasses import dataclass

from sigma3.circuits.model import CnfLike, Model, as_cnf, parse_bits
from sigma3.control import Control
from sigma3.display import Shown
from sigma3.enum.api import Algorithm, enumerate_models
from sigma3.errors import Fault, PromiseBroken
from sigma3.parameters import checked, whole_number


@dataclass(frozen=True)
class Solution(Shown):
    """What `solve` found.

    Attributes:
        n: The number of variables.
        satisfiable: There is a model within the distance searched.
        model: Its true variables, or None.
        distance: Its distance from the centre at which the search started, or None.

    Example:
        >>> sigma3.solve([[1, 2], [-1]])
        Solution(n=2, model=(2,), distance=1)
    """

    n: int
    model: Model | None
    distance: int | None

    @property
    def satisfiable(self) -> bool:
        return self.model is not None


def _balls(
    n: int, start: str | Iterable[int] | None, radius: int | None
) -> list[tuple[list[int] | None, int]]:
    """The centres to search from, None for all 0s, each with its radius."""
    if start is None and radius is None:
        return [(None, n // 2), ([1] * n, max(0, n - 1) // 2)]
    ones = set(parse_bits(start, n))
    centre = [int(variable in ones) for variable in range(1, n + 1)] if ones else None
    reach = n if radius is None else whole_number(radius, "the radius", 0)
    return [(centre, reach)]


@checked
def solve(
    formula: CnfLike,
    *,
    n: int | None = None,
    start: str | Iterable[int] | None = None,
    radius: int | None = None,
    algorithm: Algorithm = "auto",
    seed: int = 0,
    control: Control | None = None,
) -> Solution:
    """Decides k-SAT by Enum, as every input is within n/2 of all 0s or of all 1s.

    From each of these centres, Enum runs for t = 0, 1, … up to the first t with a model, which
    keeps its promise. With `start` or `radius` there is one centre, and the problem is (k, t)-SAT.

    Args:
        formula: A `Cnf`, lists of literals, a PySAT `CNF`, a NumPy array, a graph or a SymPy
            expression.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        start: The one centre, as n bits, variable 1 first.
        radius: The greatest distance to search.
        algorithm: "auto" for the compiled search, "tree" for the paper's TreeSearch, or "sat".
        seed: For the random choices. The same seed gives the same result.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        A model with its distance, or that there is none.

    Raises:
        InputError: An argument cannot be used.
        Stopped: `control` or a limit ended the work.

    Example:
        >>> sigma3.solve([[1, 2], [-1], [-2, 3]]).model
        (2, 3)
        >>> sigma3.solve([[1, 2], [-1], [-2, 3]], radius=1).satisfiable
        False
    """
    cnf = as_cnf(formula, n)
    for centre, reach in _balls(cnf.n, start, radius):
        try:
            models = enumerate_models(
                cnf, start=centre, distance=reach, algorithm=algorithm, seed=seed, control=control
            )
            with models:
                found = next(models, None)
        except PromiseBroken as nearer:
            found = nearer.model
        if found is not None:
            if not cnf._holds(frozenset(found)):
                raise Fault("the model found does not satisfy the formula")
            differing = set(found) ^ set(parse_bits(centre, cnf.n))
            return Solution(cnf.n, found, len(differing))
    return Solution(cnf.n, None, None)
