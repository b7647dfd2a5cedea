"""The diagram over the circuit's blocks, which is exact for all weights at once."""

from collections.abc import Sequence

from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.analysis.verdict.sieve.sweep import Sweep
from sigma3.parameters import seeded

# Time spent on a diagram that outgrows it is lost. So it gets only a share of what the sieve would
# take, and where that is out of reach, a small share of the reach.
_SHARE_OF_THE_SIEVE = 1 / 2
_SHARE_OF_THE_REACH = 1 / 4000


def seconds_for_blocks(sieve_seconds: float, reach: float) -> float:
    """How long the diagram may take before the sieve takes over."""
    return min(sieve_seconds * _SHARE_OF_THE_SIEVE, reach * _SHARE_OF_THE_REACH)


def _sample_the_strays(question: Question, weights: Sequence[int]) -> None:
    """Tries the strays on some of what the rectangles miss, for an early witness."""
    means = question.means
    for weight in weights:
        for points, missed in means.structure.missed(weight, seeded(means.seed)):
            if missed:
                question.findings.lone_miss = points.first(missed)
                return


def _sieve_the_strays(question: Question, weights: Sequence[int], total: int) -> None:
    """Tries the strays on all the `total` inputs that the rectangles miss."""
    means = question.means
    findings = question.findings
    sweep = Sweep()
    done = 0
    for weight in weights:
        for points, missed in means.structure.missed(weight):
            done += points.all.bit_length()
            means.control.report("Sieving what the blocks miss", done, total)
            if not missed:
                continue
            sweep.missed += missed.bit_count()
            sweep.first = sweep.first or points.first(missed)
            findings.lone_miss = sweep.first
            if question.settled:
                return
    sweep.points = question.slice
    findings.sweep = sweep
    findings.covered = not sweep.missed


class ByBlocks(Way):
    name = "the diagram over blocks"

    def estimate(self, question: Question) -> float:
        return question.means.structure.seconds

    def answer(self, question: Question) -> None:
        structure = question.means.structure
        diagram = structure.build(seconds_for_blocks(question.sieve_seconds, question.means.reach))
        if not diagram:
            return
        weights = [w for w in range(question.lightest, question.heaviest + 1) if diagram.missed(w)]
        if weights and not structure.strays.size:
            first = structure.first_missed_by_rectangles(weights[0])
            question.findings.sweep = Sweep(question.slice, diagram.missed(weights[0]), first)
            return
        _sample_the_strays(question, weights)
        if question.settled:
            return
        total = sum(map(diagram.missed, weights))
        allowed = min(question.sieve_seconds, question.reach)
        if total and structure.seconds_for_strays(total) > allowed:
            return
        _sieve_the_strays(question, weights, total)
