"""Bounds beside Theorem 1 and the best construction: as JSON, as text and as table rows."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sigma3.analysis.bounds.recurrences import growth_rate, theorem1
from sigma3.analysis.bounds.theorems import SOURCES, Bound
from sigma3.constructions.mixes import best_known_count
from sigma3.numerals import brief, digits
from sigma3.reports.phrases import aligned, circuit_kind, function_name, plural


def best_known(bound: Bound) -> int:
    return best_known_count(bound.n, bound.threshold, max(1, bound.k))


def _closed_form(bound: Bound) -> tuple[int, float | None] | None:
    """Theorem 1's value and, where it speaks of this t, its growth rate."""
    if bound.k > 3:
        return None
    n, t = bound.n, bound.threshold
    rate = growth_rate(min(Fraction(t, n), Fraction(1, 2))) if 0 < t <= (n + 1) // 2 else None
    return theorem1(n, t), rate


def bound_json(bound: Bound) -> dict[str, Any]:
    closed = _closed_form(bound)
    return {
        "n": bound.n,
        "k": bound.k,
        "threshold": bound.threshold,
        "slice": digits(bound.slice),
        "b": digits(bound.b),
        "source": bound.source,
        "min_size": digits(bound.min_size),
        "bounds": {name: digits(value) for name, value in bound.bounds.items()},
        "closed_form": closed and digits(closed[0]),
        "growth_rate": closed and closed[1] and round(closed[1], 9),
        "best_known": digits(best_known(bound)),
    }


def bound_text(bound: Bound) -> str:
    n, t = bound.n, bound.threshold
    rows = [
        ("Slice", f"C({n}, {t}) = {brief(bound.slice)}"),
        ("Bound", f"b = {brief(bound.b)} ({bound.source}), from {SOURCES[bound.source]}"),
        ("All bounds", "; ".join(f"{name} {brief(b)}" for name, b in bound.bounds.items())),
    ]
    if closed := _closed_form(bound):
        rate = f", growing as {math.floor(closed[1] * 1e6) / 1e6:.6f}…^n" if closed[1] else ""
        rows.append(("Theorem 1", f"closed form {brief(closed[0])}{rate}"))
    rows.append(("Best known", f"a CNF with {plural(best_known(bound), 'model')} of weight {t}"))
    sentence = (
        f"An OR of {circuit_kind(bound)} for {function_name(n, t)} "
        f"needs at least {plural(bound.min_size, 'CNF')}."
    )
    return "\n".join([sentence, "", *aligned(rows)])


def bound_table(bounds: Sequence[Bound]) -> list[list[str | int]]:
    """A heading, then a row for each n. A bound that does not apply leaves its cell empty."""
    names = [name for name in SOURCES if any(name in bound.bounds for bound in bounds)]
    table: list[list[str | int]] = [
        ["n", "t", "C(n, t)", *names, "source", "least size", "best known count"]
    ]
    for bound in bounds:
        values: list[str | int] = [bound.bounds.get(name, "") for name in names]
        last: list[str | int] = [bound.source, bound.min_size, best_known(bound)]
        table.append([bound.n, bound.threshold, bound.slice, *values, *last])
    return table


def table_notes(bounds: Sequence[Bound]) -> list[str]:
    used = dict.fromkeys(name for name in SOURCES for bound in bounds if name in bound.bounds)
    return [f"{name}: {SOURCES[name]}." for name in used]


def table_title(bounds: Sequence[Bound]) -> str:
    kind = circuit_kind(bounds[0])
    return f"Bounds b on the models of weight t, and the least size of an OR of {kind}"


def bounds_text(bounds: Sequence[Bound]) -> str:
    cells = [[c if isinstance(c, str) else brief(c) for c in row] for row in bound_table(bounds)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(c.rjust(w) for c, w in zip(row, widths, strict=True)) for row in cells]
    return "\n".join([table_title(bounds) + ".", "", *lines, "", *table_notes(bounds)])
