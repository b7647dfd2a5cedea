"""The cheapest table of a configuration: a linear program, solved by column generation.

The program has a row for each orbit of sets and a column for each word, of which there are far too
many to list. It starts with the words that fix every variable, which always make a table. HiGHS
solves it, the duals point to words that would help, and so on. The duals of a vertex are sparse
and jump about, so words are sought for a running mean of them (Wentges smoothing).

A case analysis asks only whether a table costs at most the old price, so the search ends as soon
as the answer is plain.

A word's *worth* is its column's product with the duals, and a word helps if that is above 1. So we
seek a tensor of rank one, from a finite set, that agrees best with a given tensor. A small set is
tried in full. In a large one, many words climb at once, each taking the best syllable for one group
after another. That may miss a word, which makes a table dearer but never wrong.
"""

import functools
import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, reduce
from typing import NamedTuple

import highspy
import numpy as np

from sigma3.common.errors import Fault
from sigma3.proving.covering import Covering, Floats, Integers, outer_rows

MOST_WORDS_TRIED_IN_FULL = 200_000  # Up to here that is as quick as climbing.
FEWEST_CLIMBERS = 100  # Fewer would take no less time, which goes into calling NumPy.
SWEEPS = 2  # Most words have stopped changing by then.
MUTATED_GROUPS = 2  # A change in one would be undone by the first sweep.
HELPFUL_WORTH = 1 + 1e-7  # The LP solver's tolerance hides any smaller gain.
WORTH_PLACES = 11  # Words whose worths agree so far are taken for images of each other.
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


def quiet_solver() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def require_success(status: highspy.HighsStatus) -> None:
    """HiGHS raises nothing, and after an error it still hands out a solution."""
    if status == highspy.HighsStatus.kError:
        raise Fault("the LP solver HiGHS has failed")


@functools.lru_cache(maxsize=64)
def _thread_for(process: int, caller: int) -> ThreadPoolExecutor:
    """It is kept, as a small program takes less than a thread's start. A fork has no threads."""
    return ThreadPoolExecutor(max_workers=1)


def run_solver(highs: highspy.Highs) -> highspy.HighsModelStatus:
    """Solves the model in a thread that does nothing else.

    A thread's first run fixes its number of workers, and any later run that asks for another number
    fails. So in the caller's thread, either our programs would fail or the caller's.
    """
    own_thread = _thread_for(os.getpid(), threading.get_ident())
    require_success(own_thread.submit(highs.run).result())
    return highs.getModelStatus()


class Pricing:
    def __init__(self, covering: Covering) -> None:
        self._covering = covering
        self._choices = [len(group.letters) for group in covering.groups]
        self._random = np.random.default_rng(0)

    def helpful_words(self, duals: Floats, used: Integers, most: int) -> tuple[Integers, Floats]:
        """The best ones first, and their worths. The search starts from the words in use."""
        tensor = self._covering.rows.spread(duals)
        if math.prod(self._choices) <= MOST_WORDS_TRIED_IN_FULL:
            words, worths = self._try_all(tensor, most)
        else:
            words, worths = self._climb(tensor, self._climbers(used))
        _, distinct = np.unique(-worths.round(WORTH_PLACES), return_index=True)
        best = distinct[worths[distinct] > HELPFUL_WORTH][:most]
        return words[best], worths[best]

    @cached_property
    def _allowed(self) -> Integers:
        """The numbers of the words whose deaths are honest, without the old word."""
        fixed = reduce(np.bitwise_or.outer, self._covering.fixed)
        needed = reduce(np.bitwise_or.outer, self._covering.needed)
        allowed = needed & ~fixed == 0
        allowed[tuple(self._covering.old)] = False
        return np.flatnonzero(allowed)

    def _try_all(self, tensor: Floats, most: int) -> tuple[Integers, Floats]:
        for group in self._covering.groups:
            tensor = tensor.reshape(group.values.shape[1], -1).T @ group.values.T
        worths = tensor.ravel()[self._allowed]
        best = np.flatnonzero(worths > HELPFUL_WORTH)
        images = most * int(self._covering.rows.sizes.max())
        if len(best) > images:
            best = best[np.argpartition(-worths[best], images)[:images]]
        return np.column_stack(np.unravel_index(self._allowed[best], self._choices)), worths[best]

    def _climbers(self, used: Integers) -> Integers:
        """The words in use, and mutations of them and of the old word."""
        parents = np.vstack([used, self._covering.old])
        count = max(FEWEST_CLIMBERS, len(used))
        mutants = parents[self._random.integers(len(parents), size=count)]
        for _ in range(MUTATED_GROUPS):
            groups = self._random.integers(len(self._choices), size=count)
            mutants[np.arange(count), groups] = self._random.integers(
                np.take(self._choices, groups)
            )
        return np.vstack([parents, mutants])

    def _climb(self, tensor: Floats, words: Integers) -> tuple[Integers, Floats]:
        for _ in range(SWEEPS):
            worths = self._sweep(tensor, words)
        return words, worths

    def _sweep(self, tensor: Floats, words: Integers) -> Floats:
        """Improves the words in place. The worth of one that is not allowed is 0."""
        groups = self._covering.groups
        later = [np.ones((len(words), 1))]  # Products of the values of the last groups.
        for index in range(len(groups) - 1, 0, -1):
            later.append(outer_rows(groups[index].values[words[:, index]], later[-1]))

        rest = tensor[None]  # The duals, contracted with each word's syllables so far.
        for index, group in enumerate(groups):
            rest = rest.reshape(len(rest), group.values.shape[1], -1)
            by_count = (rest @ later.pop()[:, :, None])[:, :, 0]
            worths = by_count @ group.values.T
            worths *= self._replacements(words, index)
            words[:, index] = worths.argmax(axis=1)
            rest = group.values[words[:, index], None, :] @ rest
        return np.asarray(worths.max(axis=1))

    def _replacements(self, words: Integers, index: int) -> Integers:
        """For each word, which syllables it is allowed to have in this group."""
        covering = self._covering
        fixed = np.zeros(len(words), np.intp)
        needed = np.zeros(len(words), np.intp)
        for other, syllables in enumerate(words.T):
            if other != index:
                fixed |= covering.fixed[other][syllables]
                needed |= covering.needed[other][syllables]
        fixed = fixed[:, None] | covering.fixed[index]
        needed = needed[:, None] | covering.needed[index]
        allowed = needed & ~fixed == 0
        old_elsewhere = np.delete(words == covering.old, index, axis=1).all(axis=1)
        allowed[old_elsewhere, covering.old[index]] = False
        return np.asarray(allowed)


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
