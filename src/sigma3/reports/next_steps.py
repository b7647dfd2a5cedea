"""What a check's report advises: how to mend the circuit, or to make it smaller."""

from typing import TYPE_CHECKING, NamedTuple

from sigma3.prose import Phrase, Text, command
from sigma3.reports.phrases import runs_of

if TYPE_CHECKING:
    from sigma3.analysis.verdict.results import Check

_MOST_NAMED = 12  # So many spare CNFs fit on a line.


class Commands(NamedTuple):
    """How the reader takes each step, on the circuit that was checked."""

    missed: str | None  # None if they have just been listed.
    complete: str
    alone: str
    prune: str
    reads_standard_input: bool = False


def in_python(result: "Check") -> Commands:
    arguments = "result.circuit"
    if result.threshold != (result.n + 1) // 2:
        arguments += f", threshold={result.threshold}"
    return Commands(
        missed=f"sigma3.missed({arguments})",
        complete=f"sigma3.complete({arguments})",
        alone=f"sigma3.alone({arguments})",
        prune=f"sigma3.prune({arguments})",
    )


def _to_mend(result: "Check", commands: Commands) -> list[Text]:
    steps: list[Text] = []
    if commands.missed and result.coverage.at_most < result.coverage.slice:
        steps.append(Phrase("to list the missed inputs: ", command(commands.missed)))
    steps.append(Phrase("to add CNFs until no input is missed: ", command(commands.complete)))
    return steps


def _to_shrink(spare: tuple[int, ...] | None, commands: Commands) -> list[Text]:
    prune = Phrase("to drop such CNFs: ", command(commands.prune))
    if spare is None:
        look = Phrase("to see whether a CNF adds nothing to the others: ", command(commands.alone))
        return [look, prune]
    if not spare:
        return []
    which = runs_of(spare[:_MOST_NAMED])
    if len(spare) > _MOST_NAMED:
        which += ", …"
    subject = "any one of CNFs" if len(spare) > 1 else "CNF"
    return [f"{subject} {which} can be dropped: the others accept all that it does", prune]


def next_steps(result: "Check", commands: Commands) -> list[Text]:
    steps = []
    if result.verdict == "misses" and result.sound:
        steps = _to_mend(result, commands)
    elif result.computes:
        steps = _to_shrink(result.spare_cnfs, commands)
    if steps and commands.reads_standard_input:
        steps.append("there, - is standard input: give it the same circuit again")
    return steps
