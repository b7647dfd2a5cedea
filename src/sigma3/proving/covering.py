"""The cover inequalities of a configuration, as a matrix whose columns are made on demand.

A table is averaged over twins, so a set of variables matters only by its *counts*, how many it has
of each group of twins, and a word only by its *syllables*, the multisets of letters that it gives
the groups. A word's value is a product over the groups, so its column is a tensor of rank one,
averaged over the orbits of the other symmetries.

Values are per unit of price, and relative to the old word's. A table then gives each word a
*share* of the old price. The shares must add up to at most 1, and cover each row at least once.
"""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sigma3.analysis.bounds.surds import Written, read_number
from sigma3.analysis.bounds.weighted import Argument, VariableClass, Weighted, stated_by
from sigma3.proving.shapes import Shape, clause_count, symmetries, twin_groups

# A letter is a number: these two, and then the classes in their order.
ZERO = 0
ONE = 1
FRESH = 2


Word = tuple[int, ...]


class Parameters(NamedTuple):
    """What an `Argument` has besides its tables, written as it will be there."""

    width: int
    one_over_a: Written
    classes: tuple[VariableClass, ...]
    radicand: int | None = None

    def theorem(self) -> Weighted:
        """What a proof with these parameters shows."""
        bare = Argument(self.width, self.one_over_a, self.classes, (), (), self.radicand)
        return stated_by(bare)


class Alphabet(NamedTuple):
    """Each tuple has an entry for each letter. The factor of 0 is 1, and that of 1 is 1/a."""

    width: int
    names: str
    weights: tuple[float, ...]
    factors: tuple[float, ...]
    dead: tuple[bool, ...]

    @property
    def classes(self) -> range:
        return range(FRESH, len(self.names))

    @property
    def live(self) -> list[int]:
        return [letter for letter in self.classes if not self.dead[letter]]

    def price(self, word: Sequence[int]) -> float:
        return math.prod(self.factors[letter] for letter in word)

    def spell(self, word: Sequence[int]) -> str:
        return "".join(self.names[letter] for letter in word)


def alphabet_of(parameters: Parameters) -> Alphabet:
    def number(written: Written) -> float:
        return float(read_number(written, parameters.radicand))

    classes = parameters.classes
    return Alphabet(
        width=parameters.width,
        names="01" + "".join(each.name for each in classes),
        weights=(0.0, 1.0, *(number(each.weight) for each in classes)),
        factors=(1.0, number(parameters.one_over_a), *(number(each.factor) for each in classes)),
        dead=(False, False, *(each.dead for each in classes)),
    )


Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

REMEMBERED_GROUPS = 256  # Enough for all kinds of group in one alphabet.
WORDS_AT_ONCE = 64  # Their tensors then take at most some 50 MB.


class Syllables(NamedTuple):
    """What a word may give one group of twins. The arrays have a row for each syllable."""

    letters: list[Word]
    numbers: dict[Word, int]  # The inverse of `letters`.
    values: Floats  # For each count.
    fixing: NDArray[np.bool_]  # It has a 0 or a 1.
    dying: NDArray[np.bool_]  # It has a dead class.


@lru_cache(REMEMBERED_GROUPS)
def _syllables(alphabet: Alphabet, old: int, size: int, closed: bool) -> Syllables:
    allowed = [ZERO, ONE, *(alphabet.classes if closed else alphabet.live)]
    letters = list(combinations_with_replacement(allowed, size))
    spelt = np.array(letters)

    if_false = alphabet.factors[old] / np.array(alphabet.factors)
    if_true = if_false * np.array(alphabet.weights) / alphabet.weights[old]
    if_false[ONE] = 0

    # The sums over the sets of each count are the coefficients of a product of linear polynomials.
    sums = np.zeros((len(letters), size + 1))
    sums[:, 0] = 1
    for letter in spelt.T:
        sums = sums * if_false[letter, None] + np.roll(sums, 1, axis=1) * if_true[letter, None]
    return Syllables(
        letters=letters,
        numbers={syllable: number for number, syllable in enumerate(letters)},
        values=sums / [math.comb(size, count) for count in range(size + 1)],
        fixing=spelt[:, 0] < FRESH,
        dying=np.array(alphabet.dead)[spelt].any(axis=1),
    )


def count_vectors(shape: Shape) -> int:
    return math.prod(size + 1 for _, size in twin_groups(shape))


def _orbit_labels(shape: Shape) -> Integers:
    """For each vector of counts, the number of the first in its orbit."""
    sizes = [size for _, size in twin_groups(shape)]
    starts = list(accumulate(sizes[:-1], initial=0))
    labels = np.arange(count_vectors(shape))
    tensor = labels.reshape([size + 1 for size in sizes])
    moves = [
        tensor.transpose([starts.index(images[start]) for start in starts]).ravel()
        for images in symmetries(shape)
    ]
    while any((labels != labels[move]).any() for move in moves):
        for move in moves:
            labels = np.minimum(labels, labels[move])
    return labels


class Rows:
    """The orbits of the vectors of counts that meet all the clauses."""

    def __init__(self, shape: Shape) -> None:
        groups = twin_groups(shape)
        self.dimensions = [size + 1 for _, size in groups]
        met = np.zeros(1, np.intp)
        for variable, size in groups:
            met = np.bitwise_or.outer(met, [0] + [variable.clauses] * size).ravel()
        meeting = np.flatnonzero(met == (1 << clause_count(shape)) - 1)
        labels = _orbit_labels(shape)[meeting]
        self.firsts, self.sizes = np.unique(labels, return_counts=True)
        self._members = meeting[np.argsort(labels, kind="stable")]
        self._starts = np.cumsum(self.sizes) - self.sizes

    def __len__(self) -> int:
        return len(self.firsts)

    def averages(self, tensors: Floats) -> Floats:
        """Of each flattened tensor, over each orbit."""
        return np.add.reduceat(tensors[:, self._members], self._starts, axis=1) / self.sizes

    def spread(self, duals: Floats) -> Floats:
        """The transpose of `averages`: a flattened tensor, from a number for each orbit."""
        tensor = np.zeros(math.prod(self.dimensions))
        tensor[self._members] = np.repeat(duals / self.sizes, self.sizes)
        return tensor


def outer_rows(left: Floats, right: Floats) -> Floats:
    """The flattened outer product of each row of one matrix with that of the other."""
    products = left[:, :, None] * right[:, None, :]
    return products.reshape(len(left), left.shape[1] * right.shape[1])


class Covering:
    """Here a word is a row of an array, with the number of a syllable for each group."""

    def __init__(self, shape: Shape, alphabet: Alphabet) -> None:
        self.rows = Rows(shape)
        self.groups: list[Syllables] = []
        self.fixed: list[Integers] = []  # The clauses in which each syllable has a 0 or a 1.
        self.needed: list[Integers] = []  # And those in which its word must have one.
        old = []
        # A proof has a table for a clause that stands alone, whatever its classes. So a word that
        # fixes nothing there can be replaced by its own table, and we need not allow it.
        alone = clause_count(shape) == 1 and all(variable.closed for variable in shape)
        for variable, size in twin_groups(shape):
            group = _syllables(alphabet, variable.letter, size, variable.closed)
            self.groups.append(group)
            self.fixed.append(np.where(group.fixing, variable.clauses, 0))
            self.needed.append(np.where(group.dying | alone, variable.clauses, 0))
            old.append(group.numbers[(variable.letter,) * size])
        self.old = np.array(old)

    def columns(self, words: Integers) -> Floats:
        """A row for each word: how much a share of 1 in it covers of each orbit."""
        columns = np.empty((len(words), len(self.rows)))
        for start in range(0, len(words), WORDS_AT_ONCE):
            some = slice(start, start + WORDS_AT_ONCE)
            columns[some] = self.rows.averages(self._tensors(words[some]))
        return columns

    def _tensors(self, words: Integers) -> Floats:
        tensors = np.ones((len(words), 1))
        for group, syllables in zip(self.groups[::-1], words.T[::-1], strict=True):
            tensors = outer_rows(group.values[syllables], tensors)
        return tensors

    @cached_property
    def masses(self) -> Floats:
        """For each orbit, the share with which its full assignment covers it."""
        return np.reciprocal(self.columns(self.full_assignments).diagonal())

    @cached_property
    def full_assignments(self) -> Integers:
        """For each orbit, the word of 0s and 1s that covers it and no other."""
        counts = np.unravel_index(self.rows.firsts, self.rows.dimensions)
        by_group = []
        for group, count in zip(self.groups, counts, strict=True):
            size = len(group.letters[0])
            by_count = [(ZERO,) * (size - ones) + (ONE,) * ones for ones in range(size + 1)]
            by_group.append(np.array([group.numbers[each] for each in by_count])[count])
        return np.column_stack(by_group)

    def letters(self, word: Integers) -> Word:
        """A letter for each variable."""
        syllables = zip(self.groups, word, strict=True)
        return tuple(letter for group, number in syllables for letter in group.letters[number])
