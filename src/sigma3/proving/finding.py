"""Finds proofs by weighted branching, one better than the other.

Halving comes first, since it needs no search. Then the cases are built for more and more ambitious
parameters, so that a search that is stopped leaves the best proof so far.
"""

from collections.abc import Iterator
from functools import partial

from sigma3.control import Control
from sigma3.proving.argument import Argument
from sigma3.proving.attempts import ATTEMPTS
from sigma3.proving.case_analysis import CaseAnalysis, Stuck
from sigma3.proving.halving import halving


def find_arguments(
    k: int, any_negatives: bool, effort: float, jobs: int, control: Control
) -> Iterator[Argument]:
    """Proofs for k-CNFs, or for k positive literals and any negative ones, by rising size base.

    A greater effort only adds proofs at the end. The search uses one core, whatever `jobs` is,
    since each case depends on which were settled before it.
    """
    yield halving(k)
    for parameters, limits, least_effort in ATTEMPTS:
        if parameters.width != k or least_effort > effort:
            continue
        aim = parameters.theorem()
        if any_negatives and not aim.any_negatives:
            continue
        report = partial(control.report, f"settling cases for the base {aim.size_base()}")
        try:
            argument = CaseAnalysis(parameters, limits, report).argument()
        except Stuck:
            continue  # The search is heuristic, and rounding differs between processors.
        yield argument
