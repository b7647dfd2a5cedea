"""Random inputs, which find a miss where misses are common."""

import math

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question, Way


class Sampling(Way):
    name = "sampling"

    def estimate(self, question: Question) -> float:
        return 1 if question.findings.miss is None else math.inf

    def answer(self, question: Question) -> None:
        lightest, heaviest, means = question.lightest, question.heaviest, question.means
        means.control.report("Sampling")
        middle = max(lightest, min(heaviest, question.circuit.n // 2))
        weights = [*range(lightest, heaviest + 1)[:4], middle, (middle + heaviest) // 2, heaviest]
        question.findings.lone_miss = witnesses.by_sampling(
            question.circuit, weights, means.seed, means.control
        )
