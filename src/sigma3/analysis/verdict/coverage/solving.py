"""The SAT solver, asked for a missed input."""

import math
from dataclasses import dataclass

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question, Way

_SLICES_A_SECOND = 5  # Slices and not the clock end a try, so its answer is the same everywhere.


@dataclass(frozen=True)
class Solving(Way):
    name = "the SAT solver"

    seconds: int

    def estimate(self, question: Question) -> float:
        return self.seconds if question.findings.miss is None else math.inf

    def answer(self, question: Question) -> None:
        control = question.means.control
        slices = self.seconds * _SLICES_A_SECOND
        control.report("Asking the SAT solver")
        answer = witnesses.miss_by_sat(
            question.circuit, question.lightest, question.heaviest, slices, control
        )
        if isinstance(answer, tuple):
            question.findings.lone_miss = answer
        else:
            question.findings.covered = answer
            question.findings.by_solver = answer
