"""The report of a check, in words."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from sigma3.analysis.bounds.best import best
from sigma3.analysis.verdict.results import Check, CnfCount
from sigma3.circuits.kind import kind_for
from sigma3.circuits.model import Circuit, starts_at_zero
from sigma3.numerals import brief, digits
from sigma3.reports.best_text import count_clause, size_clause
from sigma3.reports.next_steps import Commands, in_python, next_steps
from sigma3.reports.phrases import (
    Row,
    aligned,
    assignment,
    duration,
    function_name,
    inferred_note,
    labelled,
    percent,
    plural,
)

_MOST_LISTED = 4


def verdict_sentence(result: Check) -> str:
    function, witness = function_name(result.n, result.threshold), result.witness
    if witness:
        who = f"CNF {witness.cnf} accepts" if witness.cnf else "it rejects"
        wrong = f"{who} an input of weight {len(witness.ones)}"
        return f"The circuit does not compute {function}: {wrong}."
    if result.verdict == "computes":
        return f"The circuit computes {function}."
    if result.verdict == "covers-slice":
        return (
            f"The circuit accepts every input of weight {result.threshold} on "
            f"{plural(result.n, 'variable')} and no lighter one; heavier inputs were not checked."
        )
    return f"It is unknown whether the circuit computes {function}."


def _describe(cnf: CnfCount, t: int) -> str:
    if cnf.tau is None:
        return "accepts no input" if cnf.complete else "was not counted"
    if cnf.tau < t:
        return f"accepts an input of weight {cnf.tau}, which is too light"
    if cnf.tau > t:
        return f"accepts no input lighter than {cnf.tau}, so none of weight {t}"
    inputs = "an unknown number of inputs" if cnf.count is None else plural(cnf.count, "input")
    return f"accepts {inputs} of weight {t} and none lighter"


def _cnf_rows(result: Check) -> list[str]:
    t, kinds = result.threshold, Counter(result.cnfs)
    if len(kinds) <= _MOST_LISTED:
        numbers = {cnf: result.cnfs.index(cnf) + 1 for cnf in kinds}
        return [
            (
                f"{f'each of {times:,} CNFs' if times > 1 else f'CNF {numbers[cnf]}'} "
                f"{_describe(cnf, t)}"
            )
            for cnf, times in kinds.items()
        ]
    counts = sorted(cnf.count for cnf in result.cnfs if cnf.count)
    light = sum(cnf.tau is not None and cnf.tau < t for cnf in result.cnfs)
    empty = sum(cnf.count == 0 for cnf in result.cnfs)
    others = {"with an input that is too light": light, f"with no input of weight {t}": empty}
    others["not counted"] = result.size - len(counts) - light - empty
    rows = [f"{plural(times, 'CNF')} {what}" for what, times in others.items() if times]
    if counts:
        low, middle, high = (brief(counts[i]) for i in (0, len(counts) // 2, -1))
        inputs = f"from {low} to {high} inputs of weight {t} (median {middle})"
        rows.insert(0, f"each of {plural(len(counts), 'CNF')} accepts {inputs} and none lighter")
    return rows


def _weakest_rows(result: Check) -> list[str]:
    counts = [cnf.count for cnf in result.cnfs]
    if not (known := [count for count in counts if count is not None]) or min(known) == max(known):
        return []
    ties = counts.count(least := min(known)) - 1
    text = (
        f"CNF {counts.index(least) + 1} accepts the fewest inputs of weight {result.threshold}: "
        f"{brief(least)} of them"
    )
    return [text + f"; {plural(ties, 'other CNF')} accept{'s' * (ties == 1)} as few" * bool(ties)]


def _coverage_rows(result: Check) -> list[str]:
    coverage, t = result.coverage, result.threshold
    inputs = f"{plural(coverage.slice, 'input')} of weight {t}"
    if result.sound is False:
        return [f"not measured, since the circuit is unsound; there are {inputs}"]
    if coverage.covered is None:
        rows = [f"between {brief(coverage.at_least)} and {brief(coverage.at_most)} of the {inputs}"]
    else:
        rows = [
            f"{brief(coverage.covered)} of the {inputs} "
            f"({percent(coverage.covered, coverage.slice)})"
        ]
        if coverage.covered < coverage.slice:
            rows[0] += f"; {brief(coverage.slice - coverage.covered)} missed"
    if coverage.sum is not None:
        short = ", too few to cover them" * (coverage.sum < coverage.slice)
        rows.append(f"the CNFs' counts sum to {brief(coverage.sum)}{short}")
    return rows


def _size_rows(result: Check) -> list[str]:
    known, largest = result.best, max((cnf.count or 0 for cnf in result.cnfs), default=0)
    rows = [f"{plural(result.size, 'CNF')}; {size_clause(known)}"]
    if not known.kind.any_signs:
        rows.append(size_clause(best(result.n, result.threshold, kind_for(known.kind.width))))
    if largest and (needed := -(-result.coverage.slice // largest)) > known.size.lower:
        rows.append(
            f"no CNF here accepts more than {brief(largest)} inputs of weight {result.threshold}, "
            f"and at that rate it takes {plural(needed, 'CNF')} or more"
        )
    return rows


def _notes(result: Check, circuit: Circuit | None) -> list[str]:
    notes = []
    if result.stopped:
        notes.append(f"PARTIAL ({result.stopped}): this is what was known when the run stopped")
    if circuit and circuit.n_inferred:
        notes.append(inferred_note(circuit))
    if result.sound is None:
        notes.append("it is undecided whether some CNF accepts a light input")
    if result.skipped_seconds is not None and not result.by_solver:
        time = duration(result.skipped_seconds)
        notes.append(f"not every input was tried: that would take {time}; --reach allows more")
    if result.by_solver:
        notes.append("part of this rests on CaDiCaL's answer that no failing input exists")
    return notes


def check_rows(result: Check, circuit: Circuit | None) -> list[Row]:
    """The facts under the verdict. A row with no label goes on from the one before."""
    witness, names = [], circuit.names if circuit else None
    if result.witness:
        witness = [(f"exactly these variables true: {assignment(result.witness.ones, names)}")]
        if circuit and starts_at_zero(circuit):
            vertices = ", ".join(map(str, circuit.labelled(result.witness.ones)))
            witness.append(f"those are the vertices {{{vertices}}}, which count from 0")
    sections: dict[str, Iterable[str]] = {
        "Witness": witness,
        "Coverage": _coverage_rows(result),
        "CNFs": _cnf_rows(result),
        "Weakest": _weakest_rows(result),
        "Size": _size_rows(result),
        "Count": [count_clause(result.best)],
        "Why": result.best.size.why[:-1],
        "Note": _notes(result, circuit),
    }
    return labelled(sections)


def check_text(result: Check, commands: Commands | None = None) -> str:
    """Without `commands`, it advises calls in Python."""
    steps = next_steps(result, commands or in_python(result))
    rows = check_rows(result, result.circuit) + labelled({"Next": steps})
    return "\n".join([verdict_sentence(result), "", *aligned(rows)])


def per_cnf_table(result: Check, alone: Sequence[int] | None) -> list[list[str | int]]:
    """What is not known is left empty."""
    rows: list[list[str | int]] = [["cnf", "tau", "count", "alone"]]
    for index, cnf in enumerate(result.cnfs):
        cells = index + 1, cnf.tau, cnf.count, alone[index] if alone else None
        rows.append(["" if cell is None else cell for cell in cells])
    return rows


def undecided_json(result: Check) -> dict[str, Any]:
    """What is known in place of a verdict."""
    seconds = result.skipped_seconds
    return {
        "covered_range": [digits(result.coverage.at_least), digits(result.coverage.at_most)],
        "estimated_seconds": None if seconds in (None, math.inf) else seconds,
    }
