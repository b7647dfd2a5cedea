"""What a report says of a proof beyond its parts: its theorem, its tables' costs, its twins."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from sigma3.analysis.bounds.surds import Surd, surd_of
from sigma3.analysis.bounds.weighted import Weighted, theorem_of
from sigma3.analysis.bounds.written_numbers import read_number
from sigma3.proving.argument import Argument, Configuration, Table, argument_json


def theorem(argument: Argument) -> Weighted:
    """What the proof shows, if it is valid."""
    return theorem_of(argument_json(argument._replace(short=(), configurations=())))


def word_count(argument: Argument) -> int:
    return sum(len(each.table or ()) for each in argument.short + argument.configurations)


class Prices:
    """The prices of one proof's words, exactly."""

    def __init__(self, argument: Argument) -> None:
        radicand = argument.radicand
        self._radicand = radicand or 0
        self._letters = {each.name: read_number(each.factor, radicand) for each in argument.classes}
        self._letters["0"] = Surd(1)
        self._letters["1"] = read_number(argument.one_over_a, radicand)
        self._known: dict[str, Surd] = {}

    def _price(self, word: str) -> Surd:
        if word not in self._known:
            self._known[word] = math.prod(map(self._letters.__getitem__, word), start=Surd(1))
        return self._known[word]

    def cost(self, classes: str, table: Table) -> Surd:
        """As a share of the price of the old `classes`. Symmetries do not change it."""
        by_letters: defaultdict[str, Fraction] = defaultdict(Fraction)
        for word, coefficient in table.items():
            by_letters["".join(sorted(word))] += Fraction(coefficient)
        # A sum of surds is never reduced, so their two parts are added up as fractions.
        rational = radical = Fraction(0)
        for letters, total in by_letters.items():
            price = self._price(letters)
            rational += total * Fraction(price.rational, price.denominator)
            radical += total * Fraction(price.radical, price.denominator)
        return surd_of(rational, radical, self._radicand) * self._price(classes).reciprocal()


def twins(configuration: Configuration) -> list[list[int]]:
    """Each set of two or more variables that nothing in the configuration tells apart."""
    alike = defaultdict(list)
    for variable, name in enumerate(configuration.classes):
        clauses = tuple(clause for clause in configuration.clauses if variable in clause)
        alike[name, clauses, variable in configuration.closed].append(variable)
    return [variables for variables in alike.values() if len(variables) > 1]


def cycles(images: Sequence[int]) -> list[list[int]]:
    """Of a permutation, without its fixed points.

    >>> cycles([1, 2, 0, 3, 5, 4])
    [[0, 1, 2], [4, 5]]
    """
    found = []
    seen = set()
    for variable in range(len(images)):
        cycle = []
        while variable not in seen:
            seen.add(variable)
            cycle.append(variable)
            variable = images[variable]
        if len(cycle) > 1:
            found.append(cycle)
    return found
