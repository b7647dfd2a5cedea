"""The CNFs' counts, where they sum to less than the slice or one of them is all of it."""

import math

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.circuits.model import literal_count

_LITERALS_A_SECOND = 3e6  # A rough rate, fixed so that the reach depends on the input alone.
# The counts have refuted the circuit already, so a witness is worth only a share of the reach.
_SHARE_OF_THE_REACH = 1 / 2000
_BRIEF_SECONDS = 1  # So much is always allowed.


class Counting(Way):
    name = "the comparison of counts"

    def estimate(self, question: Question) -> float:
        if question.findings.miss is not None:
            return math.inf
        if not question.falls_short:
            one_accepts_all = question.on_slice and question.largest == question.slice
            return _BRIEF_SECONDS if one_accepts_all else math.inf
        circuit = question.circuit  # It is counted again for each variable.
        seconds = circuit.n * literal_count(circuit.cnfs) / _LITERALS_A_SECOND
        allowed = max(_BRIEF_SECONDS, question.means.reach * _SHARE_OF_THE_REACH)
        return seconds if seconds <= allowed else math.inf

    def answer(self, question: Question) -> None:
        if not question.falls_short:
            question.findings.covered = True
            return
        means = question.means
        means.control.report("Looking for a missed input")
        question.findings.lone_miss = witnesses.by_counting(
            question.circuit, question.t, means.steps, means.control
        )
