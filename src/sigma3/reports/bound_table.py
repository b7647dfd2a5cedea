"""Bounds as JSON, as text and as table rows."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from sigma3.analysis.bounds.best import Best
from sigma3.analysis.bounds.bound import Bound
from sigma3.analysis.bounds.rates import size_base
from sigma3.analysis.bounds.recurrences import growth_rate, theorem1
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.numerals import brief, digits
from sigma3.reports.best_text import best_json, count_clause, share_of_n
from sigma3.reports.phrases import Row, aligned, function_name, labelled, plural


def _share(bound: Bound) -> Fraction:
    return min(Fraction(bound.threshold, bound.n), Fraction(1, 2))


def _closed_form(bound: Bound) -> tuple[int, float | None] | None:
    """Theorem 1's value and, where it speaks of this t, its growth rate."""
    if bound.k > 3:
        return None
    n, t = bound.n, bound.threshold
    rate = growth_rate(_share(bound)) if 0 < t <= (n + 1) // 2 else None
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
        "best_known": digits(bound.best.count.lower),
        "best": best_json(bound.best),
    }


def _cut(base: float) -> str:
    return f"{math.floor(base * 1e6) / 1e6:.6f}…"


def _theorem1_rows(bound: Bound) -> list[str]:
    if not (closed := _closed_form(bound)):
        return []
    rows = [
        (
            f"the paper's closed form for 3-CNFs is S({bound.n}, {bound.threshold}) ≤ "
            f"{brief(closed[0])}"
        )
    ]
    if closed[1]:
        size = math.floor(size_base(float(_share(bound)), closed[1]) * 1000) / 1000
        rows.append(
            f"as n grows, counts are at most {_cut(closed[1])}^n, and an OR of 3-CNFs has size "
            f"at least {size:.3f}^n, for {share_of_n(_share(bound))}"
        )
    return rows


def best_sentence(best: Best) -> str:
    size, function = best.size, function_name(best.n, best.threshold)
    enough = "that many" if size.exact else brief(size.upper)
    return (
        f"An OR of {best.kind} for {function} needs at least {plural(size.lower, 'CNF')}, and "
        f"{enough} will do."
    )


def _best_sections(best: Best) -> dict[str, list[str]]:
    terms = "S(n, t) is the largest count, and size(n, t) the least size, for the threshold t."
    return {
        "Count": [count_clause(best)],
        "Why": [terms, *dict.fromkeys((*best.count.why, *best.size.why))],
    }


def best_text(best: Best) -> str:
    return "\n".join([best_sentence(best), "", *aligned(labelled(_best_sections(best)))])


def bound_rows(bound: Bound) -> list[Row]:
    n, t = bound.n, bound.threshold
    values = "; ".join(f"{name} {brief(b)}" for name, b in bound.bounds.items())
    sections = {"Slice": [f"C({n}, {t}) = {plural(bound.slice, 'input')} of weight {t}"]}
    sections |= _best_sections(bound.best)
    sections["By theorem"] = [
        f"for {bound.kind} at t = {t}, the count is at most b = {brief(bound.b)}, so the size "
        "is at "
        f"least {brief(bound.min_size)} ({values})"
    ]
    return labelled(sections | {"Theorem 1": _theorem1_rows(bound)})


def bound_text(bound: Bound) -> str:
    return "\n".join([best_sentence(bound.best), "", *aligned(bound_rows(bound))])


def bound_table(bounds: Sequence[Bound], in_full: bool = False) -> list[list[str | int]]:
    """A heading, then a row for each n. `in_full` adds each theorem's value and the kind."""

    def record(bound: Bound) -> dict[str, str | int]:
        count, size = bound.best.count, bound.best.size
        cells: dict[str, str | int] = {
            "n": bound.n,
            "t": bound.threshold,
            "size at least": size.lower,
            "size at most": size.upper,
            "count at least": count.lower,
            "count at most": count.upper,
        }
        if in_full:
            cells["C(n, t)"] = bound.slice
            cells.update((name, bound.bounds.get(name, "")) for name in names)
            cells["size by theorem at least"] = bound.min_size
        cells["b by theorem"], cells["source"] = bound.b, bound.source
        if in_full or mixed:
            cells["kind"] = str(bound.kind)
        return cells

    names = [name for name in SOURCES if any(name in bound.bounds for bound in bounds)]
    mixed = len({bound.kind for bound in bounds}) > 1
    records = [record(bound) for bound in bounds]
    return [[*records[0]], *([*cells.values()] for cells in records)]


def table_notes(bounds: Sequence[Bound]) -> list[str]:
    """The source of each theorem that a row rests on."""
    why = {sentence for b in bounds for sentence in (*b.best.count.why, *b.best.size.why)}
    cited = {name for name, source in SOURCES.items() if any(f"by {source}" in s for s in why)}
    used = cited | {bound.source for bound in bounds}
    return [
        (
            "The size is the fewest CNFs whose OR accepts exactly the inputs of weight t or "
            "more. The count is the most models of weight t of one CNF with none lighter, and b "
            "bounds it."
        ),
        *(f"{name}: {source}." for name, source in SOURCES.items() if name in used),
    ]


def subject_of(bounds: Sequence[Bound]) -> str:
    kinds = " and of ".join(dict.fromkeys(str(bound.kind) for bound in bounds))
    thresholds = {bound.threshold for bound in bounds}
    function = (
        f"the threshold t = {bounds[0].threshold}" if len(thresholds) == 1 else "each threshold t"
    )
    if all(bound.threshold == (bound.n + 1) // 2 for bound in bounds):
        function = "Majority"
    return f"ORs of {kinds}, for {function}"


def table_title(bounds: Sequence[Bound]) -> str:
    return f"Bounds for {subject_of(bounds)} on n variables"


def bounds_text(bounds: Sequence[Bound]) -> str:
    cells = [[c if isinstance(c, str) else brief(c) for c in row] for row in bound_table(bounds)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(c.rjust(w) for c, w in zip(row, widths, strict=True)) for row in cells]
    return "\n".join([table_title(bounds) + ".", "", *lines, "", *table_notes(bounds)])
