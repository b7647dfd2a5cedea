"""The diagram over the circuit's blocks, which is exact for all weights at once."""

from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.analysis.verdict.sieve.sweep import Sweep
from sigma3.parameters import seeded

_SHARE_OF_THE_SIEVE, _SHARE_OF_THE_REACH = 1 / 2, 1 / 4000


def seconds_for_blocks(sieve_seconds: float, reach: float) -> float:
    """How long the diagram may take before the sieve takes over."""
    return min(sieve_seconds * _SHARE_OF_THE_SIEVE, reach * _SHARE_OF_THE_REACH)


class ByBlocks(Way):
    name = "the diagram over blocks"

    def estimate(self, question: Question) -> float:
        return question.means.structure.seconds

    def answer(self, question: Question) -> None:
        means, findings, structure = question.means, question.findings, question.means.structure
        if not (
            diagram := structure.build(seconds_for_blocks(question.sieve_seconds, means.reach))
        ):
            return
        weights = [w for w in range(question.lightest, question.heaviest + 1) if diagram.missed(w)]
        if weights and not structure.strays.size:
            first = structure.first_missed_by_words(weights[0])
            findings.sweep = Sweep(question.slice, diagram.missed(weights[0]), first)
            return
        for points, missed in (
            one for w in weights for one in structure.missed(w, seeded(means.seed))
        ):
            if missed:
                findings.lone_miss = points.first(missed)
                break
        total = sum(map(diagram.missed, weights))
        if question.settled or (
            total
            and structure.seconds_for_strays(total) > min(question.sieve_seconds, question.reach)
        ):
            return
        sweep, done = Sweep(), 0
        for points, missed in (one for w in weights for one in structure.missed(w)):
            done += points.all.bit_length()
            means.control.report("Sieving what the blocks miss", done, total)
            if missed:
                sweep.missed += missed.bit_count()
                findings.lone_miss = sweep.first = sweep.first or points.first(missed)
                if question.settled:
                    return
        sweep.points = question.slice
        findings.sweep, findings.covered = sweep, not sweep.missed
