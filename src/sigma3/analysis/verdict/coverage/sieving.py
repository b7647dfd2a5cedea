"""The sieve, which tries every input."""

from typing import NamedTuple

from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.analysis.verdict.sieve.tiles import tiles_of
from sigma3.control import announce


class SievedWeights(NamedTuple):
    """Announced with the sieve's progress, and so before it tries the first input."""

    lightest: int
    heaviest: int


class Sieving(Way):
    name = "the sieve"
    tries_every_input = True

    def estimate(self, question: Question) -> float:
        return question.sieve_seconds

    def answer(self, question: Question) -> None:
        means = question.means
        sweep = question.findings.sweep
        heavier = not question.on_slice
        stage = f"Sieving weight {question.lightest}"
        if heavier:
            stage += " and up"
        weights = SievedWeights(question.lightest, question.heaviest)

        def report(done: int, total: int) -> None:
            announce(means.control, weights)
            means.control.report(stage, done, total)

        tiles = tiles_of(question.circuit.n, question.lightest, question.heaviest)
        sweep.run(tiles, heavier, means.runner, means.checkpoint, report)
        question.findings.covered = not sweep.missed
