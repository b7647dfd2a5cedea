"""Finds proofs by weighted branching, one better than the other.

Halving comes first, since it needs no search. Then the cases are built for more and more ambitious
parameters, so that a search that is stopped leaves the best proof so far.
"""

from collections.abc import Iterator
from functools import partial

from sigma3.analysis.bounds.weighted import Weighted, theorem_of
from sigma3.control import Control
from sigma3.proving.alphabet import Parameters
from sigma3.proving.argument import Argument, argument_json
from sigma3.proving.attempts import ATTEMPTS
from sigma3.proving.case_analysis import CaseAnalysis, Stuck
from sigma3.proving.halving import halving


def _theorem(stated: Parameters | Argument) -> Weighted:
    bare = Argument(stated.width, stated.one_over_a, stated.classes, (), (), stated.radicand)
    return theorem_of(argument_json(bare))


def find_arguments(
    k: int, any_negatives: bool, effort: float, jobs: int, control: Control
) -> Iterator[Argument]:
    """Proofs for k-CNFs, or for k positive literals and any negative ones, by rising size base.

    A greater effort only adds proofs at the end. The search uses one core, whatever `jobs` is,
    since each case depends on which were settled before it.
    """
    best = halving(k)
    yield best
    for parameters, limits, least_effort in ATTEMPTS:
        if parameters.width != k or least_effort > effort:
            continue
        aim = _theorem(parameters)
        if any_negatives and not aim.any_negatives:
            continue
        report = partial(control.report, f"settling cases for the base {aim.size_base()}")
        try:
            best = CaseAnalysis(parameters, limits, report).argument()
        except Stuck:
            continue
        yield best
