"""The CNFs' counts, where they sum to less than the slice or one of them is all of it."""

import math

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question


class Counting:
    def estimate(self, question: Question) -> float:
        whole = question.on_slice and question.largest == question.slice
        return 1 if question.findings.miss is None and (whole or question.falls_short) else math.inf

    def answer(self, question: Question) -> None:
        if not question.falls_short:
            question.findings.covered = True
            return
        means = question.means
        means.control.report("Looking for a missed input")
        question.findings.lone_miss = witnesses.by_counting(
            question.circuit, question.t, means.steps, means.control
        )
