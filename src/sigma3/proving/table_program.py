"""The cheapest table of a configuration: a linear program, solved by column generation.

The program has a row for each orbit of sets and a column for each word, of which there are far too
many to list. It starts with the words that fix every variable, which always make a table. HiGHS
solves it, the duals point to words that would help, and so on. The duals of a vertex are sparse
and jump about, so words are sought for a running mean of them (Wentges smoothing).

A case analysis asks only whether a table costs at most the old price, so the search ends as soon
as the answer is plain.
"""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from sigma3.proving.covering import Covering, Floats, Integers
from sigma3.proving.lp_solver import quiet_solver, require_success, run_solver
from sigma3.proving.pricing import HELPFUL_WORTH, Pricing

FEWEST_NEW_WORDS = 20  # In a round. A large program takes a part of its number of rows:
ROWS_FOR_A_NEW_WORD = 4
SMOOTHING = 0.8  # The weight of the earlier duals. It makes large programs 2.5 times as fast.
CANDIDATES = 3  # For each new word. Some are helpful only by the smoothed duals.
FEWEST_SMOOTHED_WORDS = 3  # If fewer are left, the smoothing starts again.
STALL_ROUNDS = 6  # The search gives up if so many rounds have closed
STALL_PROGRESS = 0.05  # less than this part of the gap to the cost that is aimed at.
SETTLED_PROGRESS = 2e-6  # With no aim, it ends if they have gained less than this
FAR_PROGRESS = 0.01  # plus this part of the distance from 1, where precision matters.
# A mixture of classes may imitate the old word at a cost just above 1. That vertex is degenerate,
# and it takes many rounds to leave it, which a program with so few rows can afford.
SMALL_PROGRAM = 500
SMALL_STALL_ROUNDS = 30
PRIMAL_SIMPLEX = 4  # HiGHS's number for it. New columns leave the basis feasible.
PIVOTS_FOR_A_TICK = 1000  # They take about a second in the largest programs.
MOST_TICKS = 100  # Ten times what a round needs. A solver that takes more is going in circles.
# A lighter row would have entries beyond the solver's range. Rounding covers it, at this cost.
NEGLIGIBLE_MASS = 1e-9
NEGLIGIBLE_SHARE = 1e-12  # Anything less is the solver's noise.


class Solution(NamedTuple):
    """Words, each with its share of the old price, and a dual for each row."""

    words: Integers
    shares: Floats
    duals: Floats

    @property
    def cost(self) -> float:
        return float(self.shares.sum())


class TableProgram:
    """The program over the words that were added so far."""

    def __init__(self, covering: Covering, words: Integers) -> None:
        self._covering = covering
        self._highs = quiet_solver()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        self._highs.setOptionValue("simplex_iteration_limit", PIVOTS_FOR_A_TICK)
        count = len(covering.rows)
        nothing = np.zeros(0, np.int32)
        unbounded = np.full(count, highspy.kHighsInf)
        self._demands = np.where(covering.masses > NEGLIGIBLE_MASS, 1.0, 0.0)
        require_success(
            self._highs.addRows(count, self._demands, unbounded, 0, nothing, nothing, np.zeros(0))
        )
        self.words = words[:0]
        self.add(words)
        self._permanent = len(words)

    def add(self, words: Integers) -> None:
        columns = self._covering.columns(words) * self._demands
        owners, rows = np.nonzero(columns)
        count = len(words)
        status = self._highs.addCols(
            count,
            np.ones(count),
            np.zeros(count),
            np.full(count, highspy.kHighsInf),
            len(rows),
            np.searchsorted(owners, np.arange(count)).astype(np.int32),
            rows.astype(np.int32),
            columns[owners, rows],
        )
        require_success(status)
        self.words = np.vstack([self.words, words])

    def solve(self, tick: Callable[[], None]) -> Solution | None:
        """None if the words make no table, or if the solver stalls without an optimum."""
        for _ in range(MOST_TICKS):
            tick()
            status = run_solver(self._highs)
            if status != highspy.HighsModelStatus.kIterationLimit:
                break
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        solution = self._highs.getSolution()
        shares = np.array(solution.col_value)
        used = shares > NEGLIGIBLE_SHARE
        return Solution(self.words[used], shares[used], np.maximum(solution.row_dual, 0))

    def drop_idle_words(self, kept: int) -> None:
        """After `solve`: keeps the first words, those in the basis, and the best of the others.

        The columns are dense, so each slows the solver.
        """
        losses = np.array(self._highs.getSolution().col_dual)
        losses[: self._permanent] = 0
        idle = np.flatnonzero(losses > 0)
        dropped = np.sort(idle[np.argsort(losses[idle], kind="stable")[kept:]])
        require_success(self._highs.deleteCols(len(dropped), dropped.astype(np.int32)))
        self.words = np.delete(self.words, dropped, axis=0)


def _has_stalled(costs: list[float], aim: float | None, rows: int) -> bool:
    rounds = STALL_ROUNDS if rows > SMALL_PROGRAM else SMALL_STALL_ROUNDS
    if len(costs) <= rounds:
        return False
    progress = costs[-1 - rounds] - costs[-1]
    if aim is None:
        return progress < SETTLED_PROGRESS + FAR_PROGRESS * abs(costs[-1] - 1)
    return progress < STALL_PROGRESS * (costs[-1] - aim)


def cheap_table(
    covering: Covering, aim: float | None, tick: Callable[[], None], hint: Integers | None = None
) -> Solution:
    """Stops once the cost is below `aim`, or is unlikely to get there. Without one, goes on.

    It calls `tick` often. `hint` has words that are likely to be useful.
    """
    solution = Solution(covering.full_assignments, covering.masses, duals=covering.masses)
    program = TableProgram(covering, solution.words)
    if hint is not None:
        program.add(hint)
    pricing = Pricing(covering)
    batch = max(FEWEST_NEW_WORDS, len(covering.rows) // ROWS_FOR_A_NEW_WORD)
    costs: list[float] = []
    smoothed = solution.duals
    while better := program.solve(tick):
        solution = better
        costs.append(solution.cost)
        if aim is not None and solution.cost <= aim:
            break
        if _has_stalled(costs, aim, len(covering.rows)):
            break
        smoothed = SMOOTHING * smoothed * solution.cost / smoothed.sum()
        smoothed += (1 - SMOOTHING) * solution.duals
        words, worths = pricing.helpful_words(smoothed, solution.words, CANDIDATES * batch)
        words = words[covering.columns(words) @ solution.duals > HELPFUL_WORTH]
        if len(words) < FEWEST_SMOOTHED_WORDS:
            smoothed = solution.duals
            words, worths = pricing.helpful_words(smoothed, solution.words, batch)
        if len(words) == 0:
            break
        # Divided by the greatest worth, any duals are feasible, and bound the cost from below.
        if aim is not None and solution.cost / worths[0] > aim:
            break
        if len(costs) > 1 and costs[-1] < costs[-2] - SETTLED_PROGRESS:  # Or it might cycle.
            program.drop_idle_words(batch)
        program.add(words[:batch])
    return solution
