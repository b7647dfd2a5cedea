"""The paper's reductions: k-SAT by local enumeration, and clauses all of one width.

They are part 2 of its Proposition 1, and its Proposition 2.
"""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sigma3.circuits.arguments import as_cnf
from sigma3.circuits.assignments import parse_bits
from sigma3.circuits.model import Cnf, CnfLike, Model
from sigma3.common.control import Control
from sigma3.common.errors import Fault, InputError, PromiseBroken
from sigma3.common.numerals import binomial
from sigma3.common.parameters import checked, whole_number
from sigma3.common.prose import Shown
from sigma3.enum.api import Algorithm, enumerate_models

MAX_PADDED_CLAUSES = 10_000_000  # They are all held in memory, as tuples.


def _widened(clause: set[int], k: int, n: int) -> Iterator[tuple[int, ...]]:
    others = [v for v in range(1, n + 1) if v not in clause and -v not in clause]
    for extra in itertools.combinations(others, k - len(clause)):
        yield tuple(sorted((*clause, *extra), key=abs))


def pad(formula: CnfLike, k: int | None = None, *, n: int | None = None) -> Cnf:
    """Widens each narrow clause to exactly k literals, by positive ones, in all possible ways.

    Every model is kept. A new one has at least n − k + 1 true variables, so τ and the count stay as
    they are if τ ≤ n − k.

    Args:
        formula: A `Cnf`, lists of literals, a PySAT `CNF`, a NumPy array, a graph or a SymPy
            expression.
        k: The width. By default, that of the widest clause.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.

    Returns:
        The wider CNF.

    Raises:
        InputError: An argument cannot be used, or there would be too many clauses.

    Example:
        >>> sigma3.pad([[1, 2]], 3, n=4)
        Cnf(4, [[1, 2, 3], [1, 2, 4]])
    """
    cnf = as_cnf(formula, n)
    clauses = [set(clause) for clause in cnf.clauses if not any(-v in clause for v in clause)]
    width = max(map(len, clauses), default=0)
    k = width if k is None else whole_number(k, "k", width, cnf.n)
    if sum(binomial(cnf.n - len(c), k - len(c)) for c in clauses) > MAX_PADDED_CLAUSES:
        raise InputError(f"padding would give more than {MAX_PADDED_CLAUSES:,} clauses")
    padded = (wide for clause in clauses for wide in _widened(clause, k, cnf.n))
    return Cnf(cnf.n, list(dict.fromkeys(padded)))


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
