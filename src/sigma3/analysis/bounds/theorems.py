"""b(n, k, t): how many models of weight t a CNF with τ ≥ t can have, and the size that follows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from sigma3.analysis.bounds.recurrences import l_closed, m_prime
from sigma3.analysis.bounds.surds import Surd
from sigma3.circuits.kind import Kind, kind_for
from sigma3.numerals import binomial, record_repr
from sigma3.parameters import threshold_for, variable_count

_PAPER = "Gurumukhani, Paturi, Pudlák, Saks and Talebanfard, CCC 2024"
SOURCES = {
    "shadow": "a double count of subsets, proved in sigma3's docs/mathematics.md",
    "marking": f"Lemma 3 of {_PAPER}",
    "tree": f"Lemmas 6 and 7 (behind Theorem 1) of {_PAPER}",
    "monotone": "Gurumukhani, Kleber, Paturi, Rosin, Saks and Talebanfard, arXiv 2601.04072, "
    "a preprint",
}


@dataclass(frozen=True, repr=False)
class Bound:
    """`b` is the least of the `bounds` that apply, and `source` its name.

    No circuit of this kind with fewer than `min_size` = ⌈`slice` / `b`⌉ CNFs computes the function.
    """

    n: int
    k: int
    threshold: int
    monotone: bool
    slice: int
    b: int
    source: str
    min_size: int
    _bounds: tuple[tuple[str, int], ...] = field(repr=False)

    __repr__ = record_repr

    @property
    def bounds(self) -> Mapping[str, int]:
        return MappingProxyType(dict(self._bounds))


def shadow_bound(n: int, k: int, t: int) -> int:
    """The least over j of C(n, t − j)·k^j / C(t, j), for at most k positive literals a clause."""
    # From j to j + 1 the term changes by the factor k(j + 1)/(n − t + j + 1), which rises with j.
    j = t if k == 1 else min(t, max(0, -(-(n - t) // (k - 1)) - 1))
    return int(binomial(n, t - j) * k**j // binomial(t, j))


def tree_bound(n: int, t: int) -> int:
    """The most over m disjoint clauses of 3^m·L(3t − n, t − m, 2m), for n/3 < t ≤ n/2."""
    w = 3 * t - n
    # The term is geometric in m between the places where L changes form, so one is at its peak.
    corners = {0, t // 3, t - w, t - (w + 1) // 2, n // 3}
    candidates = {min(max(m + step, 0), n // 3) for m in corners for step in (0, 1)}
    return max(math.floor(Surd(3) ** m * l_closed(w, t - m, 2 * m)) for m in candidates)


def bound_for(n: int, t: int, kind: Kind) -> Bound:
    width, monotone = kind.width, kind.monotone
    bounds = {"shadow": shadow_bound(n, max(1, kind.positive), t)}
    if kind.positive <= 3:
        bounds["marking"] = math.floor(m_prime(3 * t - n, t))
    if width <= 3 and 3 * t > n:
        bounds["tree"] = tree_bound(max(n, 2 * t), t)
    if width <= 3 and monotone and t == (n + 1) // 2:
        bounds["monotone"] = math.isqrt(6**t)
    source = min(bounds, key=bounds.__getitem__)  # On a tie, the most elementary.
    total, b = binomial(n, t), bounds[source]
    return Bound(n, width, t, monotone, total, b, source, -(-total // b), tuple(bounds.items()))


def bound(n: int, k: int = 3, threshold: int | None = None, *, monotone: bool = False) -> Bound:
    """The lower bound on the size of an OR of k-CNFs for Majority, or for another threshold.

    >>> result = bound(24)
    >>> result.b, result.source, result.min_size
    (77041, 'tree', 36)
    """
    n, kind = variable_count(n), kind_for(k, monotone)
    return bound_for(n, threshold_for(n, threshold), kind)
