"""Exact arithmetic in Q(√3), where the paper's bounds live."""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction
from functools import total_ordering
from typing import TypeAlias, cast

from sigma3.numerals import digits, record_repr
from sigma3.parameters import plain

Number: TypeAlias = "Surd | Fraction | int"

_FLOAT_BITS = 200  # After the point, so that a float is right even where the two terms cancel.


@total_ordering
@dataclass(frozen=True, eq=False, repr=False)
class Surd:
    """(rational + radical·√3) / denominator, with a positive denominator, not in lowest terms.

    >>> print((2 + LAMBDA) ** 2, math.floor((2 + LAMBDA) ** 2), LAMBDA**2 == Fraction(1, 3))
    (13 + 4√3)/3 6 True
    """

    rational: int
    radical: int = 0
    denominator: int = 1

    __repr__ = record_repr

    def __post_init__(self) -> None:
        if not type(self.rational) is type(self.radical) is type(self.denominator) is int:
            self.__dict__.update({name: plain(value) for name, value in vars(self).items()})

    def __add__(self, other: Number) -> "Surd":
        other = _surd(other)
        return Surd(
            self.rational * other.denominator + other.rational * self.denominator,
            self.radical * other.denominator + other.radical * self.denominator,
            self.denominator * other.denominator,
        )

    def __mul__(self, other: Number) -> "Surd":
        other = _surd(other)
        return Surd(
            self.rational * other.rational + 3 * self.radical * other.radical,
            self.rational * other.radical + self.radical * other.rational,
            self.denominator * other.denominator,
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> "Surd":
        exponent = plain(exponent)
        if exponent < 0:
            raise ValueError("the exponent must not be negative")
        a, b = 1, 0  # The numerator so far, a + b√3, by repeated squaring.
        for bit in f"{exponent:b}":
            a, b = a * a + 3 * b * b, 2 * a * b
            if bit == "1":
                a, b = (
                    a * self.rational + 3 * b * self.radical,
                    a * self.radical + b * self.rational,
                )
        return Surd(a, b, self.denominator**exponent)

    def _compare(self, other: Number) -> int:
        difference = self + _surd(other) * -1
        a = difference.rational
        b = difference.radical
        return a * abs(a) + 3 * b * abs(b)  # x·|x| rises with x, so this has the sign of a + b√3.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Surd | numbers.Rational):
            return False
        return self._compare(cast(Number, other)) == 0

    def __lt__(self, other: Number) -> bool:
        return self._compare(other) < 0

    def __hash__(self) -> int:
        rational = Fraction(self.rational, self.denominator)
        if not self.radical:  # It equals that fraction, so it must hash alike.
            return hash(rational)
        return hash((rational, Fraction(self.radical, self.denominator)))

    def __floor__(self) -> int:
        root = math.isqrt(3 * self.radical**2)
        radical_floor = root if self.radical >= 0 else -root - 1
        return (self.rational + radical_floor) // self.denominator

    def __float__(self) -> float:
        scale = 1 << _FLOAT_BITS
        return math.floor(self * scale) / scale

    def __str__(self) -> str:
        common = math.gcd(self.rational, self.radical, self.denominator)
        radical = self.radical // common
        denominator = self.denominator // common
        numerator = digits(self.rational // common)
        if radical:
            sign = "-" if radical < 0 else "+"
            factor = "" if abs(radical) == 1 else digits(abs(radical))
            numerator += f" {sign} {factor}√3"
        if denominator == 1:
            return numerator
        if radical:
            numerator = f"({numerator})"
        return f"{numerator}/{digits(denominator)}"


def _surd(value: Number) -> Surd:
    return value if isinstance(value, Surd) else Surd(value.numerator, 0, value.denominator)


LAMBDA = Surd(0, 1, 3)
"""λ = 1/√3, the most that a marked edge survives with."""
