"""The four conditions on a table of words: cover, cost, progress and honest deaths.

A table stands for its average over the group that its symmetries and the exchanges of twins
generate. That group keeps the clauses, the classes and the closed variables. So the image of a word
has the same price, and has a 0 or 1 and honest deaths if the word has. The averaged table has the
same value on all sets of an orbit, and so has the old word. Hence it covers each set of an orbit
exactly if the table as written covers the sum over the orbit.

Sets with the same number of members in each group of twins are in one orbit. Those numbers are the
set's **tally**. The values of a word, summed by tally, are the coefficients of a polynomial with an
unknown z for each group: the product of 1 for the letter 0, z for the letter 1, and 1 + weight * z
for a class. An array here has an axis for each group, and an entry for each tally.
"""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .certificate import Argument, Configuration, WordTable
from .configurations import twins_in
from .effort import Effort
from .refusals import require
from .surds import Surd, multiplied_out

MAX_TALLIES = 1 << 22
ARRAYS_AT_ONCE = 4  # Of the largest shape, roughly.
BYTES_PER_INTEGER = 80  # Its place, its header and its coefficient. Each variable adds to that.

Integers = NDArray[np.object_]  # Python's own, so that nothing overflows.
Term = tuple[list[str], int]
"""A word, as its sorted letters for each group of twins, and its coefficient."""


class Polynomials:
    """Sums of values, in integers: each letter's factor is multiplied by one common denominator."""

    def __init__(self, argument: Argument, effort: Effort) -> None:
        weights = {name: each.weight for name, each in argument.classes.items()}
        unit = math.lcm(*(weight.denominator for weight in weights.values()))
        self._factors = {name: (unit, int(weight * unit)) for name, weight in weights.items()}
        self._factors["0"] = (unit, 0)
        self._factors["1"] = (0, unit)
        self.bits_a_variable = max(map(max, self._factors.values())).bit_length()
        self._of_letters: dict[str, list[int]] = {"": [1]}
        self._effort = effort

    def _of_group(self, letters: str) -> list[int]:
        """The coefficients of 1, z, z^2 and so on."""
        if letters not in self._of_letters:
            constant, linear = self._factors[letters[0]]
            rest = self._of_group(letters[1:])
            pairs = zip([*rest, 0], [0, *rest], strict=True)
            self._of_letters[letters] = [constant * same + linear * lower for same, lower in pairs]
        return self._of_letters[letters]

    def summed(self, terms: list[Term], shape: tuple[int, ...], axis: int = 0) -> Integers | int:
        """Over the groups from `axis` on. Words that agree on a group share its factor."""
        if axis == len(shape):
            return sum(coefficient for _, coefficient in terms)
        self._effort.poll()
        sharing: dict[str, list[Term]] = {}
        for term in terms:
            sharing.setdefault(term[0][axis], []).append(term)
        total = np.zeros(shape[axis:], dtype=object)
        for letters, alike in sharing.items():
            rest = self.summed(alike, shape, axis + 1)
            for members, coefficient in enumerate(self._of_group(letters)):
                if coefficient:
                    total[members] += coefficient * rest
        return total


def check_symmetry(configuration: Configuration, images: list[int]) -> None:
    classes = "".join(configuration.classes[image] for image in images)
    require(classes == configuration.classes, "a symmetry changes a class")
    closed = {images[variable] for variable in configuration.closed}
    require(closed == configuration.closed, "a symmetry changes the closed variables")
    for clause in configuration.clauses:
        image = frozenset(images[variable] for variable in clause)
        require(image in configuration.clauses, "a symmetry changes the clauses")


def orbits_of_tallies(twins: list[list[int]], symmetries: list[list[int]]) -> NDArray[np.intp]:
    """For each tally, the least index of one in its orbit.

    A symmetry takes groups of twins to groups of twins, so it permutes the axes.
    """
    axis_of = {variable: axis for axis, group in enumerate(twins) for variable in group}
    moves = [[axis_of[images[group[0]]] for group in twins] for images in symmetries]
    shape = [len(group) + 1 for group in twins]
    least = np.arange(math.prod(shape)).reshape(shape)
    while True:
        before = least
        for axes in moves:
            least = np.minimum(least, least.transpose(axes))
        if np.array_equal(least, before):
            return least


def meeting_all_clauses(configuration: Configuration, twins: list[list[int]]) -> NDArray[np.bool_]:
    """For each tally, whether its sets do. A clause has all of a group of twins, or none."""
    shape = [len(group) + 1 for group in twins]
    meeting = np.ones(shape, dtype=bool)
    for clause in configuration.clauses:
        missing_it = [0 if group[0] in clause else slice(None) for group in twins]
        meeting[tuple(missing_it)] = False
    return meeting


def by_groups(word: str, twins: list[list[int]]) -> list[str]:
    return ["".join(sorted([word[variable] for variable in group])) for group in twins]


class WordTables:
    """Checks the tables of one argument."""

    def __init__(self, argument: Argument, effort: Effort) -> None:
        self._effort = effort
        self._polynomials = Polynomials(argument, effort)
        self._radicand = argument.one_over_a.radicand
        self._prices = {name: each.factor for name, each in argument.classes.items()}
        self._prices["1"] = argument.one_over_a
        self._dead = {name for name, each in argument.classes.items() if each.dead}

    def check_cover(self, configuration: Configuration, table: WordTable) -> None:
        for images in configuration.symmetries:
            check_symmetry(configuration, images)
        twins = twins_in(configuration)
        shape = tuple(len(group) + 1 for group in twins)
        require(math.prod(shape) <= MAX_TALLIES, f"it has more than {MAX_TALLIES} tallies")
        bits = len(configuration.classes) * self._polynomials.bits_a_variable
        self._effort.make_sure_of(
            ARRAYS_AT_ONCE * math.prod(shape) * (BYTES_PER_INTEGER + bits // 8)
        )
        unit = math.lcm(*(coefficient.denominator for coefficient in table.values()))
        terms = [(by_groups(configuration.classes, twins), -unit)]
        for word, coefficient in table.items():
            terms.append((by_groups(word, twins), int(coefficient * unit)))
        surplus = np.asarray(self._polynomials.summed(terms, shape))
        meeting = meeting_all_clauses(configuration, twins)
        orbits = orbits_of_tallies(twins, list(configuration.symmetries))
        surplus_of_orbits = np.zeros(surplus.size, dtype=object)
        np.add.at(surplus_of_orbits, orbits[meeting], surplus[meeting])
        require(surplus_of_orbits.min() >= 0, "the table does not cover")

    def _price(self, word: str) -> Surd:
        letters = Counter(word.replace("0", ""))
        powers = [(self._prices[letter], times) for letter, times in letters.items()]
        return multiplied_out(powers, self._radicand)

    def check_cost(self, configuration: Configuration, table: WordTable) -> None:
        """Words with the same letters, in any order, have the same price."""
        coefficients: dict[str, Fraction] = {}
        for word, coefficient in table.items():
            letters = "".join(sorted(word))
            coefficients[letters] = coefficients.get(letters, 0) + coefficient
        cost = Surd(0, 0, self._radicand)
        for letters, coefficient in coefficients.items():
            self._effort.poll()
            cost = cost.plus(self._price(letters).scaled(coefficient))
        require(not cost.exceeds(self._price(configuration.classes)), "the table costs too much")

    def check_progress(self, table: WordTable) -> None:
        require(any("0" in word or "1" in word for word in table), "no word fixes a variable")

    def check_deaths(self, configuration: Configuration, table: WordTable) -> None:
        """A clause with a fixed variable is true or shorter, so it is wide no more."""
        for word in table:
            dying = {variable for variable, letter in enumerate(word) if letter in self._dead}
            require(dying <= configuration.closed, f"in {word}, a variable dies that is not closed")
            for clause in configuration.clauses:
                if dying & clause:
                    shortened = any(word[variable] in "01" for variable in clause)
                    require(shortened, f"in {word}, a variable dies in a wide clause")
