"""Exact numbers in the two forms that formal/Numbers/Numerals.v relates."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from sigma3.certificates.checker import Surd

_MOST_PLACES = 12  # A number that needs more is written as a fraction.


class Numeral(NamedTuple):
    """`notation` is the real number as a statement has it, and `syntax` the same as data."""

    notation: str
    syntax: str
    is_compound: bool = False

    @property
    def operand(self) -> str:
        return f"({self.notation})" if self.is_compound else self.notation


def integer(value: int) -> Numeral:
    return Numeral(str(value), f"(Int ({value}))", is_compound=value < 0)


def decimal(digits: str) -> Numeral:
    whole, _, places = digits.partition(".")
    if not places:
        return integer(int(whole))
    return Numeral(digits, f"(Decimal {int(whole + places)} {10 ** len(places)})")


def _operation(name: str, sign: str, left: Numeral, right: Numeral) -> Numeral:
    notation = f"{left.operand} {sign} {right.operand}"
    return Numeral(notation, f"({name} {left.syntax} {right.syntax})", is_compound=True)


def quotient(top: Numeral, bottom: Numeral) -> Numeral:
    return _operation("Over", "/", top, bottom)


def _is_a_short_decimal(value: Fraction) -> bool:
    return value > 0 and 10**_MOST_PLACES % value.denominator == 0 and value < 10**_MOST_PLACES


def _rational(value: Fraction) -> Numeral:
    if _is_a_short_decimal(value):
        return decimal(f"{Decimal(value.numerator) / value.denominator:f}")
    return quotient(integer(value.numerator), integer(value.denominator))


def numeral_of(number: Surd) -> Numeral:
    """
    >>> numeral_of(Surd(0, 2, 6, 4)).notation, numeral_of(Surd(10, 0, 6, 8)).notation
    ('sqrt 6 / 2', '1.25')
    """
    if not number.roots:
        return _rational(Fraction(number.whole, number.denominator))
    common = math.gcd(number.whole, number.roots, number.denominator)
    numeral = Numeral(f"sqrt {number.radicand}", f"(Root {number.radicand})")
    if number.roots != common:
        numeral = _operation("Times", "*", integer(number.roots // common), numeral)
    if number.whole:
        numeral = _operation("Plus", "+", integer(number.whole // common), numeral)
    if number.denominator != common:
        numeral = quotient(numeral, integer(number.denominator // common))
    return numeral


def shortest_quotient(top: Surd, bottom: Surd) -> Numeral:
    """The one number if that is plain, and otherwise its two parts."""
    as_one = numeral_of(top.times(bottom.reciprocal()))
    as_two = quotient(numeral_of(top), numeral_of(bottom))
    return as_two if as_one.is_compound else as_one
