"""A product of high powers, rounded down exactly, without its huge numerator and denominator."""

import math
from collections.abc import Sequence

from sigma3.analysis.bounds.surds import Surd

Powers = Sequence[tuple[Surd, int]]
"""Factors of at least 1, with their exponents."""

_MOST_MULTIPLIED_OUT = 2000  # Up to this exponent, the plain way is as quick.
_GUARD_BITS = 100  # The roundings lose about as many bits as an exponent has.


def _shifted_down(number: int, bits: int) -> int:
    return number >> bits


def _shifted_up(number: int, bits: int) -> int:
    return -(-number >> bits)


def _enclosure(powers: Powers) -> tuple[int, int]:
    """Two integers with the floor between them, by fixed-point arithmetic that rounds each way."""
    length = sum(exponent * math.log2(float(base)) for base, exponent in powers)
    places = math.ceil(length) + _GUARD_BITS
    one = 1 << places
    below = [(math.floor(base * one), exponent) for base, exponent in powers]
    above = [(base + 1, exponent) for base, exponent in below]
    ends = []
    for bases, shifted in ((below, _shifted_down), (above, _shifted_up)):
        product = one
        for bit in reversed(range(max(exponent.bit_length() for _, exponent in bases))):
            product = shifted(product * product, places)
            for base, exponent in bases:
                if exponent >> bit & 1:
                    product = shifted(product * base, places)
        ends.append(product >> places)
    return ends[0], ends[1]


def floor_of_product(powers: Powers) -> int:
    """
    >>> floor_of_product([(Surd(3, 0, 2), 5), (Surd(0, 1), 2)])
    22
    """
    is_long = max(exponent for _, exponent in powers) > _MOST_MULTIPLIED_OUT
    # A square root makes for short powers here, and often for a whole product.
    if is_long and not any(base.radical for base, _ in powers):
        least, most = _enclosure(powers)
        if least == most:
            return least
    first, *others = (base**exponent for base, exponent in powers)
    return math.floor(math.prod(others, start=first))
