"""Small pieces of wording that every kind of report shares."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from sigma3.numerals import brief

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit

Row = tuple[str, str]


def printable(text: str) -> str:
    """Control characters spelled out, so that a name cannot move the cursor or forge a line."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def plural(count: int, noun: str) -> str:
    return f"{brief(count)} {noun}{'s' * (count != 1)}"


def aligned(rows: Iterable[Row]) -> list[str]:
    rows = list(rows)
    width = max(len(label) for label, _ in rows)
    return [f"{label:{width}}  {printable(text)}" for label, text in rows]


def label_and_text(line: str) -> tuple[str, str]:
    """Undoes `aligned`. The label keeps its padding."""
    label = re.match(r"(?:[A-Z]\w*(?: \w+){0,2})? {2,}", line)
    return (label[0], line[label.end() :]) if label else ("", line)


def wrapped(report: str, width: int) -> str:
    """Lines break between words, and go on under their text. Table rows and commands stay whole."""
    import textwrap

    def lines(line: str) -> list[str]:
        label, text = label_and_text(line)
        if len(line) <= width or "  " in re.sub("`.*`", "`", text):
            return [line]
        tied = re.sub(r" ([=≥≤]) ", "\0\\1\0", text)  # A relation stays with both its sides.
        tied = re.sub("`[^`]*`", lambda command: command[0].replace(" ", "\0"), tied)
        broken = textwrap.wrap(
            tied, max(20, width - len(label)), break_long_words=False, break_on_hyphens=False
        )
        return [
            (" " * len(label) if i else label) + part.replace("\0", " ")
            for i, part in enumerate(broken)
        ]

    return "\n".join(part for line in report.split("\n") for part in lines(line))


def runs_of(numbers: Sequence[int]) -> str:
    """
    >>> runs_of([1, 3, 4, 5])
    '1, 3–5'
    """
    runs = (list(run) for _, run in itertools.groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join("–".join(dict.fromkeys((str(run[0][1]), str(run[-1][1])))) for run in runs)


def assignment(ones: Iterable[int], names: Sequence[str] | None) -> str:
    return "{" + ", ".join(names[v - 1] if names else str(v) for v in ones) + "}"


def function_name(n: int, t: int) -> str:
    name = "Majority" if t == (n + 1) // 2 else "the threshold function"
    return f"{name} on {plural(n, 'variable')} (weight ≥ {t})"


def percent(part: int, whole: int) -> str:
    """Cut, not rounded: 100% means all."""
    return f"{part * 10_000 // whole / 100:g}%"


def duration(seconds: float) -> str:
    if seconds == math.inf:
        return "longer than can be estimated"
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"about {float(f'{seconds / length:.2g}'):,g} core-{unit}"
    return f"about {seconds:.2g} core-seconds"


def labelled(sections: Mapping[str, Iterable[str]]) -> list[Row]:
    """A row with no label goes on from the one before."""
    return [(label * (not i), t) for label, texts in sections.items() for i, t in enumerate(texts)]


def inferred_note(circuit: "Circuit") -> str:
    origin = "number of names" if circuit.names else "largest variable"
    return f"the input states no n, so n = {circuit.n} is the {origin}; --vars sets another"
