"""Builds the cases of a proof, for given parameters.

To settle a configuration, look for a settled one that it contains. Failing that, look for a table,
first for its parts, since a small table is quick to find and settles many other cases as well.
Failing that, split on a variable and settle each case. Nothing is undone: if a configuration has
no table and all its splits lead to programs that are too large, the parameters ask too much.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

from sigma3.proving.alphabet import FRESH, Alphabet, Parameters, alphabet_of
from sigma3.proving.argument import Argument, Configuration, ShortTable, Table
from sigma3.proving.covering import Covering, Rows, count_vectors
from sigma3.proving.rounding import in_decimals, in_fractions, with_few_words
from sigma3.proving.shapes import (
    Shape,
    canonical,
    clause_count,
    clauses_of,
    further_clauses,
    largest_parts,
    single_clause,
    symmetries,
    with_a_clause_less,
    with_closed,
)
from sigma3.proving.table_program import cheap_table

AIMED_COST = 1 - 1e-6  # It leaves room for the solver's tolerance and for rounding up.
MOST_COUNT_VECTORS = 100_000  # Pricing and the checker take time for each, whatever the symmetry.


class Limits(NamedTuple):
    """Of a configuration whose table is sought."""

    clauses: int
    rows: int


class Stuck(Exception):
    """This configuration has no table that was found, and no split within the limits."""

    def __init__(self, shape: Shape) -> None:
        super().__init__(shape)
        self.shape = shape


class Split(NamedTuple):
    variable: int
    rests_on: list[Shape]


def _shape_weight(shape: Shape, alphabet: Alphabet) -> float:
    return sum(alphabet.weights[variable.letter] for variable in shape)


class CaseAnalysis:
    """It calls `report` often, with the number of configurations that are settled."""

    def __init__(
        self, parameters: Parameters, limits: Limits, report: Callable[[int], None]
    ) -> None:
        self._parameters = parameters
        self._alphabet = alphabet_of(parameters)
        self._limits = limits
        self._report = report
        self._settled: dict[Shape, Table | Split] = {}  # In the order of the proof.
        self._settled_clauses: set[tuple[int, ...]] = set()  # By their classes.
        self._contains: dict[Shape, Shape] = {}
        self._contained_none_of: dict[Shape, int] = {}  # Of the first so many settled ones.
        self._fits = cache(self._is_within_limits)
        self._table = cache(self._seek_table)
        self._part_with_table = cache(self._seek_part_with_table)

    def argument(self) -> Argument:
        """Raises `Stuck` if it finds none."""
        short = self._short_tables()
        needed = set()
        for clause in self._wide_clauses():
            needed.add(self._settle(clause))
            self._settled_clauses.add(tuple(variable.letter for variable in clause))
        for shape, reason in reversed(self._settled.items()):
            if shape in needed and isinstance(reason, Split):
                needed.update(reason.rests_on)
        listed = tuple(self._written(shape) for shape in self._settled if shape in needed)
        width, one_over_a, classes, radicand = self._parameters
        return Argument(width, one_over_a, classes, short, listed, radicand)

    def _tick(self) -> None:
        self._report(len(self._settled))

    def _short_tables(self) -> tuple[ShortTable, ...]:
        tables = []
        for size in range(1, self._alphabet.width):
            for letters in combinations_with_replacement(self._alphabet.classes, size):
                clause = single_clause(letters, closed=True)
                table = self._table(clause)
                if table is None:
                    raise Stuck(clause)
                tables.append(ShortTable(self._alphabet.spell(letters), table))
        return tuple(tables)

    def _wide_clauses(self) -> list[Shape]:
        """Those with a table first, then the light ones. A later one may assume them absent."""
        multisets = combinations_with_replacement(self._alphabet.live, self._alphabet.width)
        return sorted(
            map(single_clause, multisets),
            key=lambda shape: (self._table(shape) is None, _shape_weight(shape, self._alphabet)),
        )

    def _is_within_limits(self, shape: Shape) -> bool:
        return (
            clause_count(shape) <= self._limits.clauses
            and count_vectors(shape) <= MOST_COUNT_VECTORS
            and len(Rows(shape)) <= self._limits.rows
        )

    def _seek_table(self, shape: Shape) -> Table | None:
        covering = Covering(shape, self._alphabet)
        if self._parameters.radicand is None:
            solution = cheap_table(covering, AIMED_COST, self._tick)
            return in_decimals(covering, self._alphabet, solution)
        # A square root is there to make the bound tight, so some tables have nothing to spare.
        solution = cheap_table(covering, None, self._tick)
        solution = with_few_words(covering, solution, self._tick)
        return in_fractions(covering, self._alphabet, solution)

    def _seek_part_with_table(self, shape: Shape) -> Shape | None:
        for part in with_a_clause_less(shape):
            if found := self._part_with_table(part):
                return found
        return shape if self._fits(shape) and self._table(shape) else None

    def _settled_part(self, shape: Shape) -> Shape | None:
        if shape in self._contains:
            return self._contains[shape]
        if self._contained_none_of.get(shape) == len(self._settled):
            return None
        for part in largest_parts(shape):
            if found := self._settled_part(part):
                self._contains[shape] = found
                return found
        self._contained_none_of[shape] = len(self._settled)
        return None

    def _enter(self, shape: Shape, reason: Table | Split) -> Shape:
        self._settled.setdefault(shape, reason)
        self._contains[shape] = shape
        return shape

    def _settle(self, shape: Shape) -> Shape:
        """Gives a settled configuration that this one contains."""
        self._tick()
        if found := self._settled_part(shape):
            return found
        if part := self._part_with_table(shape):
            return self._enter(part, self._table(part) or {})
        for variable in self._variables_to_split(shape):
            cases = self._cases(shape, variable)
            if all(map(self._is_within_reach, reversed(cases))):
                cases.append(with_closed(shape, variable, True))
                return self._enter(shape, Split(variable, [self._settle(case) for case in cases]))
        raise Stuck(shape)

    def _is_within_reach(self, shape: Shape) -> bool:
        self._tick()
        return bool(self._settled_part(shape) or self._fits(shape) or self._part_with_table(shape))

    def _variables_to_split(self, shape: Shape) -> list[int]:
        """One of each group of twins. A closed variable gains most where it has many clauses."""

        def promise(index: int) -> tuple[int, bool, int]:
            clauses, letter, _ = shape[index]
            crowding = sum(
                (other.clauses & clauses).bit_count()
                * (1 + (other.clauses.bit_count() > 1) + other.closed)
                for other in shape
            )
            return clauses.bit_count(), letter != FRESH, crowding

        firsts = [shape.index(variable) for variable in dict.fromkeys(shape) if not variable.closed]
        return sorted(firsts, key=promise, reverse=True)

    def _cases(self, shape: Shape, variable: int) -> list[Shape]:
        """With a further clause that is not settled by itself. The easiest come first."""
        alphabet = self._alphabet
        cases = {
            canonical(case)
            for letters, case in further_clauses(shape, variable, alphabet.width, alphabet.live)
            if letters not in self._settled_clauses
        }
        return sorted(cases, key=lambda case: (len(case), _shape_weight(case, alphabet), case))

    def _written(self, shape: Shape) -> Configuration:
        bare = Configuration(
            classes=self._alphabet.spell([variable.letter for variable in shape]),
            clauses=clauses_of(shape),
            closed=tuple(index for index, variable in enumerate(shape) if variable.closed),
        )
        reason = self._settled[shape]
        if isinstance(reason, Split):
            return bare._replace(split=reason.variable)
        return bare._replace(symmetries=symmetries(shape), table=reason)
