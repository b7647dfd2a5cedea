"""Exact arithmetic with one square root: √3 in the paper's bounds, and √6 in the tight one.

A product of high powers is rounded down exactly, without its huge numerator and denominator.
"""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import total_ordering
from typing import TypeAlias, cast

from sigma3.common.numerals import digits, record_repr
from sigma3.common.parameters import plain

Number: TypeAlias = "Surd | Fraction | int"

_USUAL_RADICAND = 3
_FLOAT_BITS = 200  # After the point, so that a float is right even where the two terms cancel.


@total_ordering
@dataclass(frozen=True, eq=False, repr=False)
class Surd:
    """The exact number (rational + radical·√radicand) / denominator.

    Surds add, multiply and compare.

    Args:
        rational: An integer.
        radical: An integer.
        denominator: A positive integer.
        radicand: A positive integer that is no square.

    Attributes:
        rational: As it was given. The number is not put in lowest terms.
        radical: Likewise.
        denominator: Likewise.
        radicand: Likewise.

    Example:
        >>> import math
        >>> square = sigma3.Surd(6, 1, 3) ** 2
        >>> print(square, math.floor(square))
        (13 + 4√3)/3 6
    """

    rational: int
    radical: int = 0
    denominator: int = 1
    radicand: int = field(default=_USUAL_RADICAND, repr=False, kw_only=True)

    def __repr__(self) -> str:
        usual = record_repr(self)
        if self.radicand == _USUAL_RADICAND:
            return usual
        return f"{usual.removesuffix(')')}, radicand={self.radicand})"

    def __post_init__(self) -> None:
        if not type(self.rational) is type(self.radical) is type(self.denominator) is int:
            self.__dict__.update({name: plain(value) for name, value in vars(self).items()})

    def _shared_radicand(self, other: "Surd") -> int:
        if self.radical and other.radical and self.radicand != other.radicand:
            raise ValueError("the numbers have different square roots")
        return self.radicand if self.radical else other.radicand

    def __add__(self, other: Number) -> "Surd":
        other = _surd(other)
        return Surd(
            self.rational * other.denominator + other.rational * self.denominator,
            self.radical * other.denominator + other.radical * self.denominator,
            self.denominator * other.denominator,
            radicand=self._shared_radicand(other),
        )

    def __mul__(self, other: Number) -> "Surd":
        other = _surd(other)
        radicand = self._shared_radicand(other)
        return Surd(
            self.rational * other.rational + radicand * self.radical * other.radical,
            self.rational * other.radical + self.radical * other.rational,
            self.denominator * other.denominator,
            radicand=radicand,
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> "Surd":
        exponent = plain(exponent)
        if exponent < 0:
            raise ValueError("the exponent must not be negative")
        a, b = 1, 0  # The numerator so far, a + b√r, by repeated squaring.
        for bit in f"{exponent:b}":
            a, b = a * a + self.radicand * b * b, 2 * a * b
            if bit == "1":
                a, b = (
                    a * self.rational + self.radicand * b * self.radical,
                    a * self.radical + b * self.rational,
                )
        return Surd(a, b, self.denominator**exponent, radicand=self.radicand)

    def reciprocal(self) -> "Surd":
        """Divides 1 by this number, which must not be 0.

        Returns:
            The quotient, in lowest terms.
        """
        norm = self.rational**2 - self.radicand * self.radical**2
        rational = Fraction(self.rational * self.denominator, norm)
        radical = Fraction(-self.radical * self.denominator, norm)
        return surd_of(rational, radical, self.radicand)

    def _compare(self, other: Number) -> int:
        difference = self + _surd(other) * -1
        a = difference.rational
        b = difference.radical
        # x·|x| rises with x, so this has the sign of a + b√r.
        return a * abs(a) + difference.radicand * b * abs(b)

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
        root = math.isqrt(self.radicand * self.radical**2)
        radical_floor = root if self.radical >= 0 else -root - 1
        return (self.rational + radical_floor) // self.denominator

    def __float__(self) -> float:
        scale = 1 << _FLOAT_BITS
        return math.floor(self * scale) / scale

    def __str__(self) -> str:
        common = math.gcd(self.rational, self.radical, self.denominator)
        radical = self.radical // common
        denominator = self.denominator // common
        terms = [digits(self.rational // common)] if self.rational or not radical else []
        if radical:
            factor = "" if abs(radical) == 1 else digits(abs(radical))
            sign = "-" if radical < 0 else ""
            terms.append(f"{sign}{factor}√{self.radicand}")
        numerator = " + ".join(terms).replace("+ -", "- ")
        if denominator == 1:
            return numerator
        if len(terms) > 1:
            numerator = f"({numerator})"
        return f"{numerator}/{digits(denominator)}"


def _surd(value: Number) -> Surd:
    return value if isinstance(value, Surd) else Surd(value.numerator, 0, value.denominator)


def surd_of(rational: Fraction, radical: Fraction, radicand: int) -> Surd:
    """rational + radical·√radicand."""
    denominator = math.lcm(rational.denominator, radical.denominator)
    return Surd(
        int(rational * denominator), int(radical * denominator), denominator, radicand=radicand
    )


LAMBDA = Surd(0, 1, 3)
"""λ = 1/√3, the most that a marked edge survives with."""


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


Written = str | list[str]
"""A decimal or a fraction; or two of them, p and q, for p + q·√radicand."""


def read_number(written: Written, radicand: int | None) -> Surd:
    """
    >>> print(read_number("1.25", None), read_number(["0", "1/2"], 6))
    5/4 √6/2
    """
    if isinstance(written, str):
        return Surd(0) + Fraction(written)
    if radicand is None:
        raise ValueError("a number has a square root, but the proof has no radicand")
    rational, radical = map(Fraction, written)
    return surd_of(rational, radical, radicand)
