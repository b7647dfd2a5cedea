"""The CNFs' counts, where they sum to less than the slice or one of them is all of it."""

import math

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.circuits.model import literal_count

_LITERALS_A_SECOND, _SHARE_OF_THE_REACH = 3e6, 1 / 2000


class Counting(Way):
    name = "the comparison of counts"

    def estimate(self, question: Question) -> float:
        if question.findings.miss is not None:
            return math.inf
        if not question.falls_short:
            return 1 if question.on_slice and question.largest == question.slice else math.inf
        circuit = question.circuit  # It is counted again for each variable.
        seconds = circuit.n * literal_count(circuit.cnfs) / _LITERALS_A_SECOND
        return (
            seconds if seconds <= max(1, question.means.reach * _SHARE_OF_THE_REACH) else math.inf
        )

    def answer(self, question: Question) -> None:
        if not question.falls_short:
            question.findings.covered = True
            return
        means = question.means
        means.control.report("Looking for a missed input")
        question.findings.lone_miss = witnesses.by_counting(
            question.circuit, question.t, means.steps, means.control
        )
