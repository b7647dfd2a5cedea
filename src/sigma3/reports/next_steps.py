"""What a check's report advises: how to mend the circuit, or to make it smaller."""

from typing import NamedTuple

from sigma3.analysis.verdict.overlap import overlap
from sigma3.analysis.verdict.results import Check
from sigma3.analysis.verdict.sieve.tiles import estimated_seconds
from sigma3.control import Control
from sigma3.reports.phrases import runs_of

_MOST_NAMED = 12
_SECONDS_FOR_A_HINT = 0.002


class Commands(NamedTuple):
    """How the reader takes each step, on the circuit that was checked."""

    missed: str
    complete: str
    alone: str
    prune: str
    reads_standard_input: bool = False


def in_python(result: Check) -> Commands:
    is_majority = result.threshold == (result.n + 1) // 2
    arguments = "result.circuit" + ("" if is_majority else f", threshold={result.threshold}")
    functions = ("missed", "complete", "alone", "prune")
    missed, complete, alone, prune = (f"sigma3.{name}({arguments})" for name in functions)
    return Commands(missed, complete, alone, prune)


def _to_mend(result: Check, commands: Commands) -> list[str]:
    steps = [f"to add CNFs until no input is missed: `{commands.complete}`"]
    if result.coverage.at_most < result.coverage.slice:
        steps.insert(0, f"to list the missed inputs: `{commands.missed}`")
    return steps


def _to_shrink(result: Check, commands: Commands) -> list[str]:
    if result.size <= result.best.size.lower:
        return []
    if result.coverage.sum == result.coverage.slice and all(cnf.count for cnf in result.cnfs):
        return []  # Every input of the slice is accepted once.
    circuit = result.circuit
    t = result.threshold
    prune = f"to drop such CNFs: `{commands.prune}`"
    if circuit is None or estimated_seconds(circuit, t, result.n, 0) > _SECONDS_FOR_A_HINT:
        return [f"to see whether a CNF adds nothing to the others: `{commands.alone}`", prune]
    spare = overlap(circuit, t, 1, 0, Control()).redundant
    if not spare:
        return []
    which = runs_of(spare[:_MOST_NAMED]) + (", …" if len(spare) > _MOST_NAMED else "")
    subject = "each of the CNFs" if len(spare) > 1 else "CNF"
    return [f"{subject} {which} adds nothing to the others", prune]


def next_steps(result: Check, commands: Commands) -> list[str]:
    steps = []
    if result.verdict == "misses" and result.sound:
        steps = _to_mend(result, commands)
    elif result.computes:
        steps = _to_shrink(result, commands)
    if steps and commands.reads_standard_input:
        steps.append("there, - is standard input: give it the same circuit again")
    return steps
