"""Turns a table in floating point into one with exact coefficients, as short as its cost allows."""

from collections.abc import Callable
from decimal import ROUND_CEILING, Context
from fractions import Fraction

import highspy
import numpy as np

from sigma3.proving.alphabet import FRESH, Alphabet
from sigma3.proving.argument import Table
from sigma3.proving.covering import Covering, Floats, Integers
from sigma3.proving.lp_solver import quiet_solver, require_success, run_solver
from sigma3.proving.table_program import Solution, TableProgram

SAFETY = 1e-11  # A thousand times the error of floating point in a row or in a cost.
MOST_DIGITS = 9  # Significant ones. The solver gives no more.
# Those that a person can check by hand, and then finer ones for a table with little to spare.
DENOMINATORS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 60, 150, 600)
SOLVER_TOLERANCE = 1e-7  # A row that lacks less is made up for by scaling the whole table.
SOLVER_NOISE = 1e-9  # In a cost that is exactly 1.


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
