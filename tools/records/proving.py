"""Stores the upper bound that `search formula` proves, if it is sharper than what ships."""

import csv
import math
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import sigma3
from records.cells import Cell
from sigma3.analysis.bounds import rules
from sigma3.analysis.bounds.derivation import Proved
from sigma3.analysis.bounds.rules import deriver_for, proved_values
from sigma3.circuits.kind import command_for, kind_for
from sigma3.common.control import thread_count
from sigma3.common.errors import Fault
from sigma3.synthesis.formula_search import FormulaSearch, space_for

_FILE = Path(rules.__file__).with_suffix(".csv")
_HEADING = (
    "quantity",
    "width",
    "positive",
    "negative",
    "n",
    "t",
    "value",
    "seconds",
    "command",
    "quick_to_verify",
)
_DEFAULT_SEED = 0
_SECONDS_TO_VERIFY = 60  # With the writing. The time of the search is no guide to it.


def _command(cell: Cell, monotone: bool, effort: float) -> str:
    kind = kind_for(cell.k, monotone)
    return command_for(kind, "search formula", "--effort", f"{effort:g}", n=cell.n, t=cell.t)


def _is_quick_to_verify(cell: Cell, monotone: bool, value: int) -> bool:
    bound = sigma3.bound(cell.n, cell.k, cell.t, monotone=monotone)
    control = sigma3.Control(timeout=_SECONDS_TO_VERIFY)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "bound.json"
        try:
            sigma3.certify_bound(bound, path, count_at_most=value, control=control)
            verified = sigma3.verify(path, control=control)
        except sigma3.Stopped:
            return False
    if not verified.valid:
        raise Fault(f"the checker refuses the count {value} for {cell}")
    return True


def _row(fact: Proved) -> tuple[str | int, ...]:
    kind = fact.kind.width, fact.kind.positive, fact.kind.negative
    quick = "yes" if fact.quick_to_verify else "no"
    return fact.quantity, *kind, fact.n, fact.t, fact.value, fact.seconds, fact.command, quick


def _is_beaten(fact: Proved, facts: Sequence[Proved]) -> bool:
    """A value that certificates use gives way only to others that they use."""
    if fact.quantity != "count":
        return False
    rivals = [other for other in facts if other.quick_to_verify or not fact.quick_to_verify]
    return deriver_for(fact.kind, rivals).count_at_most(fact.n, fact.t).value < fact.value


def _store(new: Proved) -> None:
    facts = [*proved_values(), new]
    rows = sorted(_row(fact) for fact in facts if not _is_beaten(fact, facts))
    with open(_FILE, "w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([_HEADING, *rows])
    proved_values.cache_clear()


def lower_the_upper_bound(cell: Cell, monotone: bool, effort: float) -> None:
    """The search is that of the stored command, so that `make prove` finds the same value."""
    space = space_for(cell.n, cell.k, cell.t, monotone, negatives=None)
    known = deriver_for(space.kind, proved_values()).count_at_most(cell.n, cell.t).value
    if known <= cell.known_count:
        return
    search = FormulaSearch(space, _DEFAULT_SEED, thread_count(None), sigma3.Control())
    began = time.monotonic()
    search.run(effort)
    seconds = math.ceil(time.monotonic() - began)
    upper = search.upper
    command = _command(cell, monotone, effort)
    print(f"{command}: {search.count} to {upper.value}, where {known} ships", flush=True)
    # A stored value is credited to the classification alone.
    if upper.value < known and not upper.cited:
        quick = _is_quick_to_verify(cell, monotone, upper.value)
        _store(Proved("count", space.kind, cell.n, cell.t, upper.value, seconds, command, quick))
