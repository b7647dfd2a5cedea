"""Exact arithmetic on numbers with one square root."""

import math
from fractions import Fraction
from typing import NamedTuple

from .arithmetic import divided_down, multiplied, square_root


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
        from_the_roots = self.radicand * multiplied(self.roots, other.roots)
        whole = multiplied(self.whole, other.whole) + from_the_roots
        roots = multiplied(self.whole, other.roots) + multiplied(self.roots, other.whole)
        return Surd(whole, roots, self.radicand, multiplied(self.denominator, other.denominator))

    def squared(self) -> "Surd":
        from_the_roots = self.radicand * multiplied(self.roots, self.roots)
        whole = multiplied(self.whole, self.whole) + from_the_roots
        roots = 2 * multiplied(self.whole, self.roots)
        return Surd(whole, roots, self.radicand, multiplied(self.denominator, self.denominator))

    def reciprocal(self) -> "Surd":
        """The number must not be 0. Then neither is its norm, as the radicand is no square."""
        norm = self.whole**2 - self.radicand * self.roots**2
        conjugate = Surd(self.whole, -self.roots, self.radicand)
        return conjugate.scaled(Fraction(self.denominator, norm))

    def is_positive(self) -> bool:
        # x * |x| rises with x, so this compares `whole` with `-roots * sqrt(radicand)`.
        from_the_roots = self.radicand * multiplied(self.roots, abs(self.roots))
        return multiplied(self.whole, abs(self.whole)) + from_the_roots > 0

    def exceeds(self, other: "Surd") -> bool:
        return self.minus(other).is_positive()

    def rounded_down(self) -> int:
        root = square_root(self.radicand * multiplied(self.roots, self.roots))
        irrational_part = root if self.roots >= 0 else -root - 1
        return divided_down(self.whole + irrational_part, self.denominator)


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
