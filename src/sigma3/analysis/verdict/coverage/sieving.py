"""The sieve, which tries every input."""

from functools import partial

from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.analysis.verdict.sieve.tiles import tiles_of


def sieve_stage(lightest: int, heavier: bool) -> str:
    return f"Sieving weight {lightest}" + " and up" * heavier


class Sieving(Way):
    name = "the sieve"
    tries_every_input = True

    def estimate(self, question: Question) -> float:
        return question.sieve_seconds

    def answer(self, question: Question) -> None:
        means, sweep, heavier = question.means, question.findings.sweep, not question.on_slice
        report = partial(means.control.report, sieve_stage(question.lightest, heavier))
        tiles = tiles_of(question.circuit.n, question.lightest, question.heaviest)
        sweep.run(tiles, heavier, means.runner, means.checkpoint, report)
        question.findings.covered = not sweep.missed
