"""Halving: a proof for every width, with any negative literals, whose tables have a formula.

There are two classes: fresh, and half, with weight 1/2 and factor 1. A clause's table fixes to 1
an odd subset of its fresh variables, or one half variable, and halves the other fresh ones. With
x = 1/(2a), a wide clause with j fresh variables costs (1 + x)^j − (1 − x)^j + (k − j)·x, which
must be at most B^j. A shorter clause costs less.
"""

import math
from fractions import Fraction
from typing import TypeVar

from sigma3.analysis.bounds.weighted import BASE_PLACES, with_places
from sigma3.proving.alphabet import size_base
from sigma3.proving.argument import Argument, Configuration, ShortTable, Table, VariableClass

GRID = 4000  # The steps in 1/a. They include 1, 1/2 and 5/8, for the widths 1 to 3.
PLACES_THAT_COUNT = 4  # Of the size base. Among equals, the simplest 1/a is taken.

Number = TypeVar("Number", float, Fraction)


def _cost(k: int, fresh: int, one_over_a: Number) -> Number:
    x = one_over_a / 2
    return (1 + x) ** fresh - (1 - x) ** fresh + (k - fresh) * x


def _least_factor(k: int, one_over_a: float) -> float:
    roots = [math.pow(_cost(k, fresh, one_over_a), 1 / fresh) for fresh in range(1, k + 1)]
    return max(1, *roots)


def _best_one_over_a(k: int) -> Fraction:
    """A clause of half variables costs k/(2a), so 1/a is at most 2/k."""

    def merit(one_over_a: Fraction) -> tuple[int, int]:
        base = size_base(float(one_over_a), _least_factor(k, float(one_over_a)))
        return math.floor(base * 10**PLACES_THAT_COUNT), -one_over_a.denominator

    return max((Fraction(steps, GRID) for steps in range(1, 2 * GRID // max(2, k) + 1)), key=merit)


def _exact_factor(k: int, one_over_a: Fraction) -> str:
    """The least B with `BASE_PLACES` decimal places."""
    unit = 10**BASE_PLACES
    scaled = math.floor(_least_factor(k, float(one_over_a)) * unit)
    while any(_cost(k, j, one_over_a) > Fraction(scaled, unit) ** j for j in range(k + 1)):
        scaled += 1
    return _decimal(Fraction(scaled, unit))


def _decimal(number: Fraction) -> str:
    return with_places(int(number * 10**BASE_PLACES)).rstrip("0").rstrip(".")


def _table(fresh: int, half: int) -> Table:
    """A word stands for its average over twins, so it has the coefficients of all its images."""
    table = {}
    for ones in range(1, fresh + 1, 2):
        word = "1" * ones + "H" * (fresh - ones + half)
        table[word] = str(Fraction(math.comb(fresh, ones), 2 ** (ones - 1)))
    if half:
        table["H" * fresh + "1" + "H" * (half - 1)] = str(Fraction(half, 2))
    return table


def _clauses(size: int) -> list[tuple[str, Table]]:
    return [
        ("F" * fresh + "H" * (size - fresh), _table(fresh, size - fresh))
        for fresh in range(size + 1)
    ]


def halving(k: int) -> Argument:
    """
    >>> proof = halving(3)
    >>> proof.one_over_a, proof.classes[0].factor, proof.configurations[-1].table
    ('0.625', '1.25', {'1HH': '3', '111': '1/4'})
    """
    one_over_a = _best_one_over_a(k)
    return Argument(
        width=k,
        one_over_a=_decimal(one_over_a),
        classes=(
            VariableClass("F", "1", _exact_factor(k, one_over_a), dead=False),
            VariableClass("H", "1/2", "1", dead=False),
        ),
        short=tuple(ShortTable(*clause) for size in range(1, k) for clause in _clauses(size)),
        configurations=tuple(
            Configuration(classes, (tuple(range(k)),), closed=(), table=table)
            for classes, table in _clauses(k)
        ),
    )
