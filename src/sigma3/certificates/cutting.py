"""The first steps of each CNF's proof: propagation, `zero` and `split`.

They are taken here with the checker's own functions, so that equal components of different CNFs get
one number, and later one proof.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sigma3.certificates import checker
from sigma3.certificates.checker import Formula
from sigma3.circuits.model import Cnf
from sigma3.control import Control

_CNFS_AN_INDEX = 1000  # Then a new index starts, since one would grow without end.


class Cut(NamedTuple):
    """What those steps leave of a CNF that propagation does not refute."""

    cost: int  # Of the propagation.
    unhelpful: list[int]  # The variables that `zero` then drops.
    parts: list[int]  # The numbers of the components.


def _drop_unhelpful(formula: Formula, index: checker.Index) -> tuple[list[int], Formula]:
    """The variables for the rule `zero`, in an order that it accepts, and what they leave."""
    left = index.working_copy(formula)
    uses = Counter(literal for clause in formula for literal in clause)
    dropped = sorted(-literal for literal in uses if literal < 0 and -literal not in uses)
    for variable in dropped:  # The list grows as it is read.
        met = left & index.holding[-variable]
        left -= met
        freed = [literal for clause in met for literal in clause if literal > 0]
        uses.subtract(freed)
        dropped += sorted({other for other in freed if not uses[other] and -other in uses})
    return dropped, frozenset(left)


def cut_up(formulas: Sequence[Formula], control: Control) -> tuple[list[Cut | None], list[Cnf]]:
    """Each formula's cut, or None if propagation refutes it; and the distinct components."""
    numbers: dict[Formula, int] = {}  # By the renumbered component.
    seen: dict[Formula, int] = {}  # By the component as it stands, which spares renumbering it.

    def number_of(part: Formula) -> int:
        if part not in seen:
            seen[part] = numbers.setdefault(checker.renumbered(part), len(numbers))
        return seen[part]

    cuts: list[Cut | None] = []
    for done, formula in enumerate(formulas):
        control.report("Writing the proof", done, len(formulas))
        if done % _CNFS_AN_INDEX == 0:
            index = checker.Index()
        cost, rest = index.propagate_units(formula)
        if rest == checker.FALSE:
            cuts.append(None)
            continue
        unhelpful, rest = _drop_unhelpful(rest, index)
        cuts.append(Cut(cost, unhelpful, [number_of(part) for part in index.components(rest)]))
    parts = [Cnf(len(checker.variables_of(part)), sorted(map(sorted, part))) for part in numbers]
    return cuts, parts
