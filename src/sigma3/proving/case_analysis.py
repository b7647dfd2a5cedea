"""Builds the cases of a proof, for given parameters.

To settle a configuration, look for a settled one that it contains. Failing that, look for a table,
first for its parts, since a small table is quick to find and settles many other cases as well.
Failing that, split on a variable and settle each case. Nothing is undone: if a configuration has
no table and all its splits lead to programs that are too large, the parameters ask too much.
"""

from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import highspy
import numpy as np

from sigma3.analysis.bounds.weighted import Argument, Configuration, ShortTable, Table
from sigma3.proving.covering import (
    FRESH,
    Alphabet,
    Covering,
    Floats,
    Integers,
    Parameters,
    Rows,
    alphabet_of,
    count_vectors,
)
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
from sigma3.proving.table_program import (
    Solution,
    TableProgram,
    cheap_table,
    quiet_solver,
    require_success,
    run_solver,
)

SAFETY = 1e-11  # A thousand times the error of floating point in a row or in a cost.
MOST_DIGITS = 9  # Significant ones. The solver gives no more.
# Those that a person can check by hand, and then finer ones for a table with little to spare.
DENOMINATORS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 60, 150, 600)
SOLVER_TOLERANCE = 1e-7  # A row that lacks less is made up for by scaling the whole table.
SOLVER_NOISE = 1e-9  # In a cost that is exactly 1.
AIMED_COST = 1 - 1e-6  # It leaves room for the solver's tolerance and for rounding up.
MOST_COUNT_VECTORS = 100_000  # Pricing and the checker take time for each, whatever the symmetry.


def _exchange_rates(covering: Covering, alphabet: Alphabet, words: Integers) -> Floats:
    """For each word, the coefficient that a share of 1 buys."""
    old_price = alphabet.price(covering.letters(covering.old))
    return np.array([old_price / alphabet.price(covering.letters(word)) for word in words])


def _table(
    covering: Covering, alphabet: Alphabet, words: Integers, coefficients: list[str]
) -> Table:
    spelt = [alphabet.spell(covering.letters(word)) for word in words]
    return dict(sorted(zip(spelt, coefficients, strict=True)))


def _makes_progress(covering: Covering, words: Integers) -> bool:
    return any(min(covering.letters(word)) < FRESH for word in words)


def _completed(covering: Covering, solution: Solution) -> tuple[Integers, Floats]:
    """Words and shares, with full assignments for the rows that the solver left uncovered."""
    lacks = 1 - solution.shares @ covering.columns(solution.words)
    lacking = lacks > SOLVER_TOLERANCE
    words = np.vstack([solution.words, covering.full_assignments[lacking]])
    shares = np.concatenate([solution.shares, (lacks * covering.masses)[lacking]])
    distinct, positions = np.unique(words, axis=0, return_inverse=True)
    return distinct, np.bincount(positions.ravel(), shares).astype(float)


def in_decimals(covering: Covering, alphabet: Alphabet, solution: Solution) -> Table | None:
    """Rounds up, to the fewest digits that keep the cost below the old price. None if none do."""
    words, shares = _completed(covering, solution)
    if not _makes_progress(covering, words):
        return None
    least_cover = (shares @ covering.columns(words)).min()
    rates = _exchange_rates(covering, alphabet, words)
    coefficients = shares * rates * (1 + SAFETY) / least_cover
    for digits in range(1, MOST_DIGITS + 1):
        context = Context(prec=digits, rounding=ROUND_CEILING)
        rounded = [context.create_decimal_from_float(each) for each in coefficients]
        if (np.array(rounded, float) / rates).sum() < 1 - SAFETY:
            return _table(covering, alphabet, words, [f"{each:f}" for each in rounded])
    return None


def _cheapest_multiples(columns: Floats, costs: Floats) -> Floats | None:
    """A whole number for each word, with which the columns add up to at least 1 in each row."""
    count = len(costs)
    words = np.arange(count, dtype=np.int32)
    highs = quiet_solver()
    highs.addVars(count, np.zeros(count), np.full(count, highspy.kHighsInf))
    highs.changeColsCost(count, words, costs)
    highs.changeColsIntegrality(count, words, np.ones(count, np.uint8))
    for row in columns.T:
        require_success(highs.addRow(1, highspy.kHighsInf, count, words, np.array(row)))
    if run_solver(highs) != highspy.HighsModelStatus.kOptimal:
        return None
    return np.round(highs.getSolution().col_value)


def in_fractions(covering: Covering, alphabet: Alphabet, solution: Solution) -> Table | None:
    """With the least common denominator that was found. The table may cost exactly the old price.

    The weights are rational, so a vertex of the program has rational coefficients. With fractions
    as simple as these, two sides that agree to within `SAFETY` are equal.
    """
    if solution.cost > 1 + SOLVER_NOISE:
        return None
    rates = _exchange_rates(covering, alphabet, solution.words)
    columns = covering.columns(solution.words)
    for denominator in DENOMINATORS:
        units = 1 / (denominator * rates)  # The shares that buy the numerator 1.
        numerators = _cheapest_multiples(units[:, None] * columns, units)
        if numerators is None:
            continue
        shares = numerators * units
        words = solution.words[numerators > 0]
        is_valid = shares.sum() < 1 + SAFETY and (shares @ columns).min() > 1 - SAFETY
        if is_valid and _makes_progress(covering, words):
            fractions = [str(Fraction(int(each), denominator)) for each in numerators if each]
            return _table(covering, alphabet, words, fractions)
    return None


def with_few_words(covering: Covering, solution: Solution, tick: Callable[[], None]) -> Solution:
    """Leaves out one word after another, the least used first, while the cost allows it."""
    if len(solution.words) == 1:
        return solution
    for index in np.argsort(solution.shares):
        fewer = TableProgram(covering, np.delete(solution.words, index, axis=0)).solve(tick)
        if fewer and fewer.cost < 1 + SOLVER_NOISE and _makes_progress(covering, fewer.words):
            return with_few_words(covering, fewer, tick)
    return solution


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
