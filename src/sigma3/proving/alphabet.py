"""The parameters of a proof in floating point: the letters that its words are spelt with."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sigma3.analysis.bounds.weighted import Weighted
from sigma3.analysis.bounds.written_numbers import Written, read_number
from sigma3.proving import figures
from sigma3.proving.argument import Argument, VariableClass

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
        return figures.theorem(bare)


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


def size_base(one_over_a: float, b: float) -> float:
    """As `Weighted.size_base`, but quick enough to compare many parameters by."""
    if b >= 2 * one_over_a:
        return 1 / math.sqrt(b - one_over_a)
    return 2 * math.sqrt(one_over_a) / b
