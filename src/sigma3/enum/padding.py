"""Proposition 2 of the paper: all clauses may be taken to have the same width."""

import itertools
from collections.abc import Iterator

from sigma3.circuits.model import Cnf, CnfLike, as_cnf
from sigma3.errors import InputError
from sigma3.numerals import binomial
from sigma3.parameters import whole_number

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
