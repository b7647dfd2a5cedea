"""The values of the bounds on S(n, t) that a certificate may assume.

S(n, t) is the most models of weight t that a CNF of the kind can have if it has none lighter. These
theorems are not proved here, and each one that a certificate uses is named in the findings. What is
established is that a theorem applies to this n, t and kind, and its value, rounded down exactly.
The specification states them. "The paper" is that of Gurumukhani et al., CCC 2024.
"""

import bisect
import functools
from collections.abc import Callable

from .arithmetic import binomial, divided_down, multiplied, square_root
from .certificate import Kind
from .effort import Effort
from .surds import Powers, Surd, multiplied_out

RADICAND = 3


def with_root_3(whole: int, roots: int) -> Surd:
    return Surd(whole, roots, RADICAND)


# The paper bounds a tree by a product with one factor for each level. The factor depends on how
# many of the level's three edges are marked. With L = 1/sqrt(3), it is 3, 2 + L, 1 + 2L or 3L.
# These lists have three times the factor, so a product for t levels is still to be divided by 3^t.
MARKED = {0: with_root_3(9, 0), 1: with_root_3(6, 1), 2: with_root_3(3, 2), 3: with_root_3(0, 3)}
# The same where one of the marked edges is marked twice, so that one L becomes L^2.
DOUBLY_MARKED = {1: with_root_3(7, 0), 2: with_root_3(4, 1), 3: with_root_3(1, 2)}


def spread_evenly(factors: dict[int, Surd], marks: int, levels: int) -> Powers:
    """The factors of so many levels, whose numbers of marks differ by at most 1."""
    if levels == 0:
        return []
    each, with_one_more = divmod(marks, levels)
    powers = [(factors[each], levels - with_one_more)]
    if with_one_more:
        powers.append((factors[each + 1], with_one_more))
    return powers


def shadow_bound(n: int, t: int, kind: Kind, effort: Effort) -> int:
    """C(n, t - j) * k^j / C(t, j), for clauses with at most k positive literals.

    It holds for every j from 0 to t. From j to j + 1 it changes by the factor
    k(j + 1) / (n - t + j + 1), which rises with j. So it is least where that factor reaches 1.
    """
    k = max(1, kind.positive)
    j = bisect.bisect_left(range(t), True, key=lambda j: k * (j + 1) >= n - t + j + 1)
    return divided_down(multiplied(binomial(n, t - j), k**j), binomial(t, j))


def marking_bound(n: int, t: int, kind: Kind, effort: Effort) -> int:
    """The paper's M'(3t - n, t): t levels with 3t - n marks in all."""
    product = multiplied_out(spread_evenly(MARKED, max(0, 3 * t - n), t), RADICAND)
    return divided_down(product.rounded_down(), 3**t)


def tree_term(marks: int, t: int, m: int) -> Surd:
    """3^t times the paper's 3^m * L(marks, t - m, 2m), for a tree with m disjoint clauses.

    The first m levels have no mark. Each of the others has at least one, and all but 2m of them
    have an edge that is marked twice. Further marks go to the levels in turn, first to those 2m.
    """
    levels = t - m
    spared = min(2 * m, levels)
    marks = max(marks, levels)
    each, with_one_more = divmod(marks, levels)
    on_spared = each * spared + min(with_one_more, spared)
    return multiplied_out(
        [
            (MARKED[0], m),
            *spread_evenly(MARKED, on_spared, spared),
            *spread_evenly(DOUBLY_MARKED, marks - on_spared, levels - spared),
        ],
        RADICAND,
    )


def tree_bound(n: int, t: int, kind: Kind, effort: Effort) -> int:
    """The largest `tree_term` for m from 0 to n/3."""
    n = max(n, 2 * t)  # Unused variables change no count.
    marks = 3 * t - n
    most = n // 3
    # One more m trades the same factors for the same others, so that the term is geometric in m,
    # until one of these happens: the spared levels become all levels, at t/3; the levels become as
    # few as the marks; or half as many. So the term is largest next to such a corner, or at an end.
    corners = (0, t // 3, t - marks, t - (marks + 1) // 2, most)
    candidates = {min(corner + step, most) for corner in corners for step in (0, 1)}
    largest = with_root_3(0, 0)
    for done, m in enumerate(candidates):
        # Rounding down at the end takes about as long as all the terms.
        effort.report(f"Evaluating the tree bound for n = {n}", done, 2 * len(candidates))
        term = tree_term(marks, t, m)
        if term.exceeds(largest):
            largest = term
    return divided_down(largest.rounded_down(), 3**t)


def monotone_bound(n: int, t: int, kind: Kind, effort: Effort) -> int:
    """6^(t/2)."""
    return square_root(6**t)


def exact_monotone_bound(n: int, t: int, kind: Kind, effort: Effort) -> int:
    """3^t, times 2/3 for each two of the 3t - n marks, and times 7/9 for an odd one."""
    pairs, odd = divmod(3 * t - n, 2)
    return divided_down(multiplied(2**pairs * 7**odd, 3**t), 3 ** (pairs + 2 * odd))


def theorems_for(n: int, t: int, kind: Kind, effort: Effort) -> dict[str, Callable[[], int]]:
    """The theorems that apply, by name. A value may take seconds, so it waits until it is used."""
    monotone_3_cnfs = kind.width <= 3 and kind.negative == 0
    applying = {"shadow": shadow_bound}
    if kind.positive <= 3:  # The tree branches only on clauses that have no negative literal left.
        applying["marking"] = marking_bound
    if kind.width <= 3 and 3 * t > n:
        applying["tree"] = tree_bound
    if monotone_3_cnfs and t == (n + 1) // 2:
        applying["monotone"] = monotone_bound
    if monotone_3_cnfs and 3 * t >= n:
        applying["exact-monotone"] = exact_monotone_bound
    return {name: functools.partial(bound, n, t, kind, effort) for name, bound in applying.items()}
