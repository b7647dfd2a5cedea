"""The paper's M′, M₂ and L, by recurrence and in closed form, and Theorem 1 from them.

Each bounds the survival value of a tree of depth d whose shoots have weight at least w.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from sigma3.analysis.bounds.surds import LAMBDA, Surd
from sigma3.common.errors import InputError
from sigma3.common.parameters import real_number, whole_number

# What one level multiplies the survival value by, for each weight that it can add to a shoot.
_MARKED = {0: Surd(3), 1: 2 + LAMBDA, 2: 1 + 2 * LAMBDA, 3: 3 * LAMBDA}
_ONE_DOUBLY_MARKED = {1: Surd(7, 0, 3), 2: Surd(4, 1, 3), 3: Surd(1, 2, 3)}  # A λ becomes λ².
_BINARY = {1: Surd(2), 2: 1 + LAMBDA, 3: 2 * LAMBDA}

_Level = dict[int, Surd]

_BISECTIONS = 60  # More than a float has bits.


def _weight(w: int) -> int:
    return whole_number(w, "the weight w")


def _depth(d: int) -> int:
    return whole_number(d, "the depth d", 0)


def _fullness(y: int) -> int:
    return whole_number(y, "the fullness y", 0)


def _unrolled(w: int, levels: Sequence[_Level]) -> Surd:
    """The recurrence from its base: 1 where no weight is owed at depth 0, and otherwise 0."""
    row = [Surd(1)] + [Surd(0)] * max(w, 0)
    for level in levels:
        row = [
            max(factor * row[max(0, owed - gain)] for gain, factor in level.items())
            for owed in range(len(row))
        ]
    return row[-1]


def _evenly(w: int, d: int, level: _Level) -> Surd:
    """The normal tree: the weight spread over the levels as evenly as it goes."""
    if w > 3 * d or d == 0:
        return Surd(int(w <= 0))
    gain, heavier = divmod(max(w, min(level) * d), d)
    return level[gain] ** (d - heavier) * level[min(gain + 1, 3)] ** heavier


def m_prime_recurrence(w: int, d: int) -> Surd:
    """Gives the paper's M′(w, d) by maximising over the number of marked edges at each level.

    Args:
        w: The least weight of a shoot.
        d: The depth of the tree.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> sigma3.m_prime_recurrence(6, 6) == sigma3.m_prime(6, 6)
        True
    """
    return _unrolled(_weight(w), [_MARKED] * _depth(d))


def m_prime(w: int, d: int) -> Surd:
    """Gives the paper's M′(w, d) in closed form, by Lemma 3.

    Args:
        w: The least weight of a shoot.
        d: The depth of the tree.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> print(sigma3.m_prime(2, 2))
        (13 + 4√3)/3
    """
    return _evenly(_weight(w), _depth(d), _MARKED)


def m2_recurrence(w: int, d: int) -> Surd:
    """Gives the paper's M₂(w, d), for trees of clauses of width at most 2, by its recurrence.

    Args:
        w: The least uniform weight of a shoot.
        d: The depth of the tree.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> sigma3.m2_recurrence(9, 5) == sigma3.m2(9, 5)
        True
    """
    return _unrolled(_weight(w), [_BINARY] * _depth(d))


def m2(w: int, d: int) -> Surd:
    """Gives the paper's M₂(w, d) in closed form.

    The paper has only the recurrence. Lemma 3's argument applies to it.

    Args:
        w: The least uniform weight of a shoot.
        d: The depth of the tree.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> print(sigma3.m2(3, 2))
        (6 + 2√3)/3
    """
    return _evenly(_weight(w), _depth(d), _BINARY)


def l_recurrence(w: int, d: int, y: int) -> Surd:
    """Gives the paper's L(w, d, y) by its definition.

    The fullness y spares at most y levels a doubly marked edge.

    Args:
        w: The least uniform weight of a shoot.
        d: The depth of the tree.
        y: The fullness.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> sigma3.l_recurrence(12, 8, 5) == sigma3.l_closed(12, 8, 5)
        True
    """
    w = _weight(w)
    d = _depth(d)
    y = _fullness(y)
    spared = {gain: factor for gain, factor in _MARKED.items() if gain}
    return _unrolled(w, [_ONE_DOUBLY_MARKED] * max(0, d - y) + [spared] * min(d, y))


def l_closed(w: int, d: int, y: int) -> Surd:
    """Gives the paper's L(w, d, y) in closed form.

    Each further unit of weight goes first to the levels that have no doubly marked edge.

    Args:
        w: The least uniform weight of a shoot.
        d: The depth of the tree.
        y: The fullness.

    Returns:
        Its exact value.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> print(sigma3.l_closed(3, 2, 2))
        (8 + 5√3)/3
    """
    w = _weight(w)
    d = _depth(d)
    y = _fullness(y)
    if w > 3 * d or d == 0:
        return Surd(int(w <= 0))
    y = min(y, d)
    gain, heavier = divmod(max(w, d), d)
    on_spared = gain * y + min(heavier, y)
    on_the_others = max(w, d) - on_spared
    return _evenly(on_spared, y, _MARKED) * _evenly(on_the_others, d - y, _ONE_DOUBLY_MARKED)


def _cube_root(number: int) -> int:
    """Rounded down. The leading half of the digits comes first, so that Newton starts close."""
    shift = number.bit_length() // 6
    root = 4  # Above the root of any number of five bits.
    if shift:
        leading = _cube_root(number >> 3 * shift)
        root = (leading + 1) << shift
    while root**3 > number:
        root = (2 * root + number // root**2) // 3
    return root


def theorem1(n: int, t: int) -> int:
    """Gives the paper's Theorem 1 for Enum(3, t): 3^t, or 3^(t/3)·M′(3t − n, 2t/3).

    For t > n/2, unused variables are added. The exponents are thirds, so its cube is computed.

    Args:
        n: The number of variables.
        t: The distance.

    Returns:
        The bound on the count, rounded down.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> sigma3.theorem1(12, 6)
        277
    """
    t = whole_number(t, "t", 0)
    n = max(whole_number(n, "n", 0), 2 * t)
    return _cube_root(math.floor(3**t * m_prime(3 * (3 * t - n), 2 * t)))


def growth_rate(share: Fraction | float) -> float:
    """Gives Theorem 1's bound in the form c^n, for display only.

    Args:
        share: t/n, from 0 to 1/2.

    Returns:
        The c for t = share·n.

    Raises:
        InputError: The share is outside its range.

    Example:
        >>> round(sigma3.growth_rate(0.5), 4)
        1.5981
    """
    per_variable, per_distance = theorem1_bases(share)
    return float(per_variable * per_distance ** float(share))


def theorem1_bases(share: Fraction | float) -> tuple[float, float]:
    """Gives Theorem 1's bound in the form a^n·b^t, for display only.

    Args:
        share: t/n, from 0 to 1/2.

    Returns:
        The a and b of the regime in which t = share·n lies.

    Raises:
        InputError: The share is outside its range.

    Example:
        >>> [round(base, 4) for base in sigma3.theorem1_bases(0.5)]
        [1.1962, 1.7851]
    """
    if not isinstance(share, Fraction):  # NumPy's narrower floats cannot be compared with one.
        share = real_number(share, "the share")
    if not 0 <= share <= Fraction(1, 2):
        raise InputError("Theorem 1 speaks of 0 ≤ t ≤ n/2")
    # M′ is geometric within a regime: each level has `gain` marked edges or one more.
    if share <= Fraction(1, 3):
        return 1.0, 3.0
    gain = 1 if share > Fraction(3, 7) else 0
    lighter = float(_MARKED[gain])
    heavier = float(_MARKED[gain + 1])
    step = heavier / lighter
    return 1 / step, 3 ** (1 / 3) * lighter ** (2 / 3) * step ** (3 - 2 * gain / 3)


def theorem2_base() -> float:
    """Gives the base of the paper's Theorem 2, for display only.

    Returns:
        The base at which the tree's growth meets that of the heavier assignments.

    Example:
        >>> round(sigma3.theorem2_base(), 4)
        1.8203
    """

    def tree(c: float) -> float:
        return float(float(_MARKED[2]) ** (2 * c - 1) * float(_MARKED[1]) ** (1 - c))

    low, high = 0.5, 0.99
    for _ in range(_BISECTIONS):
        c = (low + high) / 2
        heavier_assignments = c**-c * (1 - c) ** (c - 1)
        if tree(c) < heavier_assignments:
            low = c
        else:
            high = c
    return tree(low)
