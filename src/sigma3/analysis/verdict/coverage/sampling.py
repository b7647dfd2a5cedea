"""Random inputs, which find a miss where misses are common."""

import math

from sigma3.analysis.verdict.coverage import witnesses
from sigma3.analysis.verdict.coverage.question import Question, Way

_SECONDS = 1  # The sample has a limit on its bits, so one rough figure serves for all.
_LIGHTEST_WEIGHTS = 4  # Each of these is sampled. More would spread the sample thinner.


class Sampling(Way):
    name = "sampling"

    def estimate(self, question: Question) -> float:
        return _SECONDS if question.findings.miss is None else math.inf

    def answer(self, question: Question) -> None:
        lightest, heaviest = question.lightest, question.heaviest
        means = question.means
        means.control.report("Sampling")
        middle = max(lightest, min(heaviest, question.circuit.n // 2))
        weights = list(range(lightest, heaviest + 1)[:_LIGHTEST_WEIGHTS])
        weights += [middle, (middle + heaviest) // 2, heaviest]
        question.findings.lone_miss = witnesses.by_sampling(
            question.circuit, weights, means.seed, means.control
        )
