"""Small pieces of wording that every kind of report shares."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from sigma3.prose import Phrase, formula, hint, plural

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit

_MOST_WARNINGS = 20  # More would push the report off the screen.
_SECONDS_IN = {"years": 31_557_600, "days": 86_400, "hours": 3600, "minutes": 60}


def printable(text: str) -> str:
    """Control characters spelled out, so that a name cannot move the cursor or forge a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def runs_of(numbers: Sequence[int]) -> str:
    """
    >>> runs_of([1, 3, 4, 5])
    '1, 3–5'
    """
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def assignment(ones: Iterable[int], names: Sequence[str] | None) -> str:
    return "{" + ", ".join(names[v - 1] if names else str(v) for v in ones) + "}"


def weight_at_least(t: int) -> Phrase:
    return Phrase("weight ", formula(f"≥ {t}"))


def function_name(n: int, t: int) -> Phrase:
    name = "Majority" if t == (n + 1) // 2 else "the threshold function"
    return Phrase(f"{name} on ", plural(n, "variable"), " (", weight_at_least(t), ")")


def percent(part: int, whole: int) -> str:
    """Cut, not rounded: 100% means all."""
    return f"{part * 10_000 // whole / 100:g}%"


def duration(seconds: float) -> str:
    if seconds == math.inf:
        return "longer than can be estimated"
    for unit, length in _SECONDS_IN.items():
        if seconds >= 2 * length:
            rounded = float(f"{seconds / length:.2g}")
            return f"about {rounded:,g} core-{unit}"
    return f"about {seconds:.2g} core-seconds"


def first_warnings(warnings: Sequence[str]) -> list[str]:
    if unshown := warnings[_MOST_WARNINGS:]:
        return [*warnings[:_MOST_WARNINGS], f"and {len(unshown):,} more"]
    return list(warnings)


def warning_notes(warnings: Sequence[str]) -> list[str]:
    return [f"Warning: {printable(warning)}" for warning in first_warnings(warnings)]


def inferred_note(circuit: "Circuit") -> Phrase:
    origin = "number of names" if circuit.names else "largest variable"
    lack = Phrase("the input states no ", formula("n"))
    choice = Phrase(formula(f"n = {circuit.n}"), f" is the {origin}")
    return Phrase(lack, ", so ", choice, hint("; --vars sets another"))
