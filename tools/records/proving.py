"""Stores the upper bound that `search formula` proves, if it is sharper than what ships."""

import csv
import math
import time
from collections.abc import Sequence
from pathlib import Path

import sigma3
from records.cells import Cell
from sigma3.analysis.bounds import proved
from sigma3.analysis.bounds.proved import Proved, proved_values
from sigma3.analysis.bounds.rules import Rules
from sigma3.control import thread_count
from sigma3.synthesis.formula_search import FormulaSearch, space_for

_FILE = Path(proved.__file__).with_suffix(".csv")
_HEADING = "quantity", "width", "positive", "negative", "n", "t", "value", "seconds", "command"
_DEFAULT_SEED = 0


def _command(cell: Cell, monotone: bool, effort: float) -> str:
    words = [f"sigma3 search formula {cell.n} -k {cell.k}"]
    if not cell.is_majority:
        words.append(f"--threshold {cell.t}")
    if monotone:
        words.append("--monotone")
    words.append(f"--effort {effort:g}")
    return " ".join(words)


def _row(fact: Proved) -> tuple[str | int, ...]:
    kind = fact.kind.width, fact.kind.positive, fact.kind.negative
    return fact.quantity, *kind, fact.n, fact.t, fact.value, fact.seconds, fact.command


def _is_beaten(fact: Proved, facts: Sequence[Proved]) -> bool:
    if fact.quantity != "count":
        return False
    return Rules(fact.kind, facts).count_at_most(fact.n, fact.t).value < fact.value


def _store(new: Proved) -> None:
    facts = [*proved_values(), new]
    rows = sorted(_row(fact) for fact in facts if not _is_beaten(fact, facts))
    with open(_FILE, "w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([_HEADING, *rows])
    proved_values.cache_clear()


def lower_the_upper_bound(cell: Cell, monotone: bool, effort: float) -> None:
    """The search is that of the stored command, so that `make prove` finds the same value."""
    space = space_for(cell.n, cell.k, cell.t, monotone, negatives=None)
    known = Rules(space.kind, proved_values()).count_at_most(cell.n, cell.t).value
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
        _store(Proved("count", space.kind, cell.n, cell.t, upper.value, seconds, command))
