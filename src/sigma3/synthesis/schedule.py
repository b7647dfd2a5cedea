"""How `search_formula` spends its effort.

The effort buys rounds. Each has a batch of local searches, then steps of classification, and now
and then a question to the SAT solver. All is counted in steps and not in seconds, so that a seed
gives the same result on every machine.
"""

from collections.abc import Iterator
from typing import NamedTuple

# More and shorter rounds would hand a better count to the classification sooner, but cut each
# local search short.
_ROUNDS_AN_EFFORT = 16
CLASSIFYING_STEPS_A_ROUND = 800_000_000
# The first batch may have left the count low, which makes classifying slow. So the second comes
# soon, and a search with no effort stays short.
_CLASSIFYING_STEPS_OF_THE_FIRST_ROUND = CLASSIFYING_STEPS_A_ROUND // 10
# The solver starts anew each time. So it is asked in rounds 1, 2, 4, 8, …, each time for twice as
# long, and the tries that failed cost less together than the last.
_FIRST_SOLVER_SLICES = 12


class Round(NamedTuple):
    number: int  # From 1.
    classifying_steps: int  # For this round and all before it, so that an overrun is made up.
    solver_slices: int  # 0 if the solver is not asked.


class Schedule:
    """With no effort there is still one round. The effort may be infinite."""

    def __init__(self, effort: float) -> None:
        self._rounds = max(1, effort * _ROUNDS_AN_EFFORT)
        self.all_classifying_steps = self._rounds * CLASSIFYING_STEPS_A_ROUND

    def __iter__(self) -> Iterator[Round]:
        """The rounds in order.

        >>> [one.solver_slices for one in Schedule(effort=0.5)]
        [12, 24, 0, 48, 0, 0, 0, 96]
        """
        number = 0
        steps = _CLASSIFYING_STEPS_OF_THE_FIRST_ROUND
        solvers_turn = 1
        while number < self._rounds:
            number += 1
            slices = 0
            if number == solvers_turn:
                slices = _FIRST_SOLVER_SLICES * number
                solvers_turn *= 2
            yield Round(number, steps, slices)
            steps += CLASSIFYING_STEPS_A_ROUND
