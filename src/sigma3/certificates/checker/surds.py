"""Exact arithmetic on numbers with one square root."""

import math
from fractions import Fraction
from typing import NamedTuple


class Surd(NamedTuple):
    """The number `(whole + roots * sqrt(radicand)) / denominator`, with a positive denominator.

    Numbers that meet have the same radicand. That is no square, unless all their `roots` are 0.
    """

    whole: int
    roots: int
    radicand: int
    denominator: int = 1

    def plus(self, other: "Surd") -> "Surd":
        denominator = math.lcm(self.denominator, other.denominator)
        own_scale = denominator // self.denominator
        other_scale = denominator // other.denominator
        whole = self.whole * own_scale + other.whole * other_scale
        roots = self.roots * own_scale + other.roots * other_scale
        return Surd(whole, roots, self.radicand, denominator)

    def minus(self, other: "Surd") -> "Surd":
        return self.plus(other.scaled(-1))

    def scaled(self, factor: int | Fraction) -> "Surd":
        whole = self.whole * factor.numerator
        roots = self.roots * factor.numerator
        return Surd(whole, roots, self.radicand, self.denominator * factor.denominator)

    def times(self, other: "Surd") -> "Surd":
        whole = self.whole * other.whole + self.radicand * (self.roots * other.roots)
        roots = self.whole * other.roots + self.roots * other.whole
        return Surd(whole, roots, self.radicand, self.denominator * other.denominator)

    def squared(self) -> "Surd":
        whole = self.whole**2 + self.radicand * self.roots**2
        return Surd(whole, 2 * self.whole * self.roots, self.radicand, self.denominator**2)

    def reciprocal(self) -> "Surd":
        """The number must not be 0. Then neither is its norm, as the radicand is no square."""
        norm = self.whole**2 - self.radicand * self.roots**2
        conjugate = Surd(self.whole, -self.roots, self.radicand)
        return conjugate.scaled(Fraction(self.denominator, norm))

    def is_positive(self) -> bool:
        # x * |x| rises with x, so this compares `whole` with `-roots * sqrt(radicand)`.
        return self.whole * abs(self.whole) + self.radicand * self.roots * abs(self.roots) > 0

    def exceeds(self, other: "Surd") -> bool:
        return self.minus(other).is_positive()

    def rounded_down(self) -> int:
        root = math.isqrt(self.radicand * self.roots**2)
        irrational_part = root if self.roots >= 0 else -root - 1
        return (self.whole + irrational_part) // self.denominator


Powers = list[tuple[Surd, int]]
"""A product, as its factors with their exponents."""


def multiplied_out(powers: Powers, radicand: int) -> Surd:
    """By squaring and multiplying, for all the exponents at once."""
    product = Surd(1, 0, radicand)
    bits = max((exponent.bit_length() for _, exponent in powers), default=0)
    for bit in reversed(range(bits)):
        product = product.squared()
        for factor, exponent in powers:
            if exponent >> bit & 1:
                product = product.times(factor)
    return product
