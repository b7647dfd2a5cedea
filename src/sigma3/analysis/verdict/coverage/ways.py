"""The order in which the ways are tried, and how many seconds each is worth in its place."""

import math
from collections.abc import Callable

from sigma3 import log
from sigma3.analysis.verdict.coverage.by_blocks import ByBlocks, seconds_for_blocks
from sigma3.analysis.verdict.coverage.counting import Counting
from sigma3.analysis.verdict.coverage.question import Question, Way
from sigma3.analysis.verdict.coverage.sampling import Sampling
from sigma3.analysis.verdict.coverage.sieving import Sieving
from sigma3.analysis.verdict.coverage.solving import Solving
from sigma3.circuits.model import literal_count

_QUICK_SIEVE_SECONDS = 0.02  # A sieve so short is not worth looking for blocks first.
# A way before the sieve may fail, and its time is then lost. So the sieve must take so many times
# as long.
_SIEVE_TO_SAMPLING = 10
_SIEVE_TO_SOLVER = 60
_MOST_LITERALS_FOR_SAT_FIRST = 20_000  # A larger circuit makes a brief try less likely to pay.
_BRIEF_SOLVER_SECONDS = 1
_LAST_SOLVER_SECONDS = 6  # Longer would settle more, and delay every verdict "unknown".


def _in_place_of_the_sieve(question: Question) -> float:
    seconds = question.sieve_seconds
    if seconds <= _QUICK_SIEVE_SECONDS:
        return 0
    return seconds_for_blocks(seconds, question.means.reach)


def _before_a_long_sieve(question: Question) -> float:
    seconds = question.sieve_seconds
    return seconds / _SIEVE_TO_SAMPLING if seconds <= question.means.reach else math.inf


def _for_a_small_circuit(question: Question) -> float:
    """A small circuit on many variables is often easy for the solver and hard for the sieve."""
    small = literal_count(question.circuit.cnfs) <= _MOST_LITERALS_FOR_SAT_FIRST
    return question.sieve_seconds / _SIEVE_TO_SOLVER if small and not question.falls_short else 0


def _within_reach(question: Question) -> float:
    return question.reach


def _as_a_last_resort(question: Question) -> float:
    return math.inf


WAYS: list[tuple[Way, Callable[[Question], float]]] = [
    (ByBlocks(), _in_place_of_the_sieve),
    (Sampling(), _before_a_long_sieve),
    (Solving(seconds=_BRIEF_SOLVER_SECONDS), _for_a_small_circuit),
    (Sieving(), _within_reach),
    (Counting(), _as_a_last_resort),
    (Solving(seconds=_LAST_SOLVER_SECONDS), _as_a_last_resort),
]


def settle(question: Question) -> None:
    weights = f"weight {question.lightest}" + ("" if question.on_slice else " and up")
    for way, worth in WAYS:
        if question.settled:
            return
        seconds = way.estimate(question)
        allowed = worth(question)
        why = "for %s, it should take %.2g s and is worth %.2g s"
        if seconds < math.inf and seconds <= allowed:
            with log.running(way.name, why, weights, seconds, allowed):
                way.answer(question)
            continue
        log.info(f"%s is passed over: {why}", way.name, weights, seconds, allowed)
        if way.tries_every_input:
            question.findings.skipped_seconds = seconds
