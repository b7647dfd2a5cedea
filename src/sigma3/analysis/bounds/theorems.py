"""Theorems on how many models of weight t a CNF with τ ≥ t can have."""

import math
from collections.abc import Mapping
from functools import lru_cache

from sigma3.analysis.bounds.recurrences import l_closed, m_prime
from sigma3.analysis.bounds.surds import Surd
from sigma3.circuits.kind import Kind
from sigma3.numerals import binomial

_PAPER = "Gurumukhani, Paturi, Pudlák, Saks and Talebanfard, CCC 2024"
_PREPRINT = "Gurumukhani, Kleber, Paturi, Rosin, Saks and Talebanfard, arXiv 2601.04072, a preprint"
SOURCES = {
    "shadow": "a double count of subsets",
    "marking": f"Lemma 3 and the proof of Theorem 2 of {_PAPER}",
    "tree": f"Lemmas 6 and 7 (behind Theorem 1) of {_PAPER}",
    "monotone": _PREPRINT,
    "exact-monotone": f"the main theorem of {_PREPRINT}",
}


def shadow_depth(n: int, k: int, t: int) -> int:
    """The best j for `shadow_bound`."""
    # From j to j + 1 the term changes by the factor k(j + 1)/(n − t + j + 1), which rises with j.
    if k == 1:
        return t
    turn = -(-(n - t) // (k - 1)) - 1
    return min(t, max(0, turn))


@lru_cache(maxsize=256)
def shadow_bound(n: int, k: int, t: int) -> int:
    """The least over j of C(n, t − j)·k^j / C(t, j), for at most k positive literals a clause."""
    j = shadow_depth(n, k, t)
    return int(binomial(n, t - j) * k**j // binomial(t, j))


@lru_cache(maxsize=256)
def tree_bound(n: int, t: int) -> int:
    """The most over m disjoint clauses of 3^m·L(3t − n, t − m, 2m), for n/3 < t ≤ n/2."""
    w = 3 * t - n
    # The term is geometric in m between the places where L changes form, so one is at its peak.
    corners = {0, t // 3, t - w, t - (w + 1) // 2, n // 3}
    candidates = {min(max(m + step, 0), n // 3) for m in corners for step in (0, 1)}
    return max(math.floor(Surd(3) ** m * l_closed(w, t - m, 2 * m)) for m in candidates)


def exact_monotone_bound(n: int, t: int) -> int:
    """(2/3)^⌊s/2⌋·3^t, times 7/9 for odd s = 3t − n ≥ 0. It is attained for t ≤ n/2."""
    pairs, odd = divmod(3 * t - n, 2)
    return int((2**pairs * 7**odd * 3**t) // 3 ** (pairs + 2 * odd))


@lru_cache(maxsize=4096)
def by_theorem(n: int, t: int, kind: Kind) -> Mapping[str, int]:
    """`Bound.bounds`: the bounds that apply, the most elementary first."""
    bounds = {"shadow": shadow_bound(n, max(1, kind.positive), t)}
    if kind.positive <= 3:
        bounds["marking"] = math.floor(m_prime(3 * t - n, t))
    if kind.width <= 3 and 3 * t > n:
        bounds["tree"] = tree_bound(max(n, 2 * t), t)
    if kind.width <= 3 and kind.monotone and t == (n + 1) // 2:
        bounds["monotone"] = math.isqrt(6**t)
    return bounds
