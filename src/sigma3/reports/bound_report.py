"""Bounds as JSON, and as a document for one n or for a range."""

import math
from collections.abc import Sequence
from typing import Any

from sigma3.analysis.bounds.best import Best, Bracket
from sigma3.analysis.bounds.bound import Bound, Growth
from sigma3.analysis.bounds.sentences import sentences
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.numerals import brief, digits
from sigma3.prose import FOLD, Phrase, Text, formula, number, plural
from sigma3.reports.best_text import RATE_PLACES_IN_JSON, best_json, count_clause, share_of_n
from sigma3.reports.model import Cell, Document, Section, Table
from sigma3.reports.phrases import function_name

_N = formula("n")
_T = formula("t")
_B = formula("b")
_TERMS = Phrase(
    formula("S(n, t)"),
    " is the largest count, and ",
    formula("size(n, t)"),
    Phrase(" the least size, for the threshold ", _T, "."),
)
_TERMS_OF_A_TABLE = Phrase(
    Phrase("The size is the fewest CNFs whose OR accepts exactly the inputs of weight ", _T),
    Phrase(" or more. The count is the most models of weight ", _T),
    Phrase(" of one CNF with none lighter, and ", _B, " bounds it."),
)


def bound_json(bound: Bound) -> dict[str, Any]:
    closed = bound.closed_form
    growth = closed.growth if closed else None
    return {
        "n": bound.n,
        "k": bound.k,
        "threshold": bound.threshold,
        "slice": digits(bound.slice),
        "b": digits(bound.b),
        "source": bound.source,
        "min_size": digits(bound.min_size),
        "bounds": {name: digits(value) for name, value in bound.bounds.items()},
        "closed_form": digits(closed.value) if closed else None,
        "growth_rate": round(growth.counts, RATE_PLACES_IN_JSON) if growth else None,
        "best_known": digits(bound.best.count.lower),
        "best": best_json(bound.best),
    }


def _cut(base: float, places: int) -> str:
    """Not rounded, so that every digit shown is right."""
    scale = 10**places
    return f"{math.floor(base * scale) / scale:.{places}f}"


def _growth_fact(growth: Growth) -> Phrase:
    counts = f"counts are at most {_cut(growth.counts, 6)}…^n"
    sizes = f"an OR of 3-CNFs has size at least {_cut(growth.sizes, 3)}^n"
    return Phrase("as ", _N, f" grows, {counts}, and {sizes}, for {share_of_n(growth.share)}")


def _theorem1_facts(bound: Bound) -> list[Phrase]:
    closed = bound.closed_form
    if closed is None:
        return []
    claim = formula(f"S({bound.n}, {bound.threshold}) ≤ {brief(closed.value)}")
    facts = [Phrase("the paper's closed form for 3-CNFs is ", claim)]
    if closed.growth:
        facts.append(_growth_fact(closed.growth))
    return facts


def _by_theorem_fact(bound: Bound) -> Phrase:
    values = "; ".join(f"{name} {brief(b)}" for name, b in bound.bounds.items())
    case = Phrase(f"for {bound.kind} at ", formula(f"t = {bound.threshold}"))
    count = Phrase("the count is at most ", formula(f"b = {brief(bound.b)}"))
    size = Phrase("the size is at least ", number(bound.min_size))
    return Phrase(case, ", ", count, ", so ", size, f" ({values})")


def _why(bracket: Bracket) -> Sequence[Text]:
    return sentences(bracket.derivation) if bracket.derivation else bracket.why


def best_document(best: Best) -> Document:
    size = best.size
    subject = Phrase(f"An OR of {best.kind} for ", function_name(best.n, best.threshold))
    enough = "that many" if size.exact else number(size.upper)
    needs = Phrase(" needs at least ", plural(size.lower, "CNF"))
    title = Phrase(subject, needs, ", and ", enough, " will do")
    why = dict.fromkeys([_TERMS, *_why(best.count), *_why(size)])  # The two share steps.
    return Document(title, [Section("Count", [count_clause(best)]), Section("Why", list(why))])


def bound_document(bound: Bound) -> Document:
    t = bound.threshold
    known = best_document(bound.best)
    inputs = Phrase(formula(f"C({bound.n}, {t})"), " = ", plural(bound.slice, "input"))
    sections = [
        Section("Slice", [Phrase(inputs, f" of weight {t}")]),
        *known.sections,
        Section("By theorem", [_by_theorem_fact(bound)]),
        Section("Theorem 1", _theorem1_facts(bound)),
    ]
    return Document(known.title, sections)


def bounds_table(bounds: Sequence[Bound], in_full: bool = False) -> Table:
    """A row for each n. `in_full` adds each theorem's value and the kind."""
    columns: dict[Text, list[Cell]] = {
        _N: [bound.n for bound in bounds],
        _T: [bound.threshold for bound in bounds],
        Phrase("size", FOLD, "at least"): [bound.best.size.lower for bound in bounds],
        Phrase("size", FOLD, "at most"): [bound.best.size.upper for bound in bounds],
        Phrase("count", FOLD, "at least"): [bound.best.count.lower for bound in bounds],
        Phrase("count", FOLD, "at most"): [bound.best.count.upper for bound in bounds],
    }
    if in_full:
        columns[formula("C(n, t)")] = [bound.slice for bound in bounds]
        for theorem in SOURCES:
            if any(theorem in bound.bounds for bound in bounds):
                columns[theorem] = [bound.bounds.get(theorem, "") for bound in bounds]
        columns["size by theorem at least"] = [bound.min_size for bound in bounds]
    columns[Phrase(_B, FOLD, "by theorem")] = [bound.b for bound in bounds]
    columns["source"] = [bound.source for bound in bounds]
    if in_full or len({bound.kind for bound in bounds}) > 1:
        columns["kind"] = [str(bound.kind) for bound in bounds]
    return Table(list(columns), list(zip(*columns.values(), strict=True)))


def _citations(bounds: Sequence[Bound]) -> list[str]:
    """The source of each theorem that a row rests on."""
    used = set()
    for bound in bounds:
        used.add(bound.source)
        for bracket in (bound.best.count, bound.best.size):
            if bracket.derivation:
                used |= bracket.derivation.sources
    return [f"{name}: {source}." for name, source in SOURCES.items() if name in used]


def _function_of(bounds: Sequence[Bound]) -> Text:
    if all(bound.threshold == (bound.n + 1) // 2 for bound in bounds):
        return "Majority"
    if len({bound.threshold for bound in bounds}) == 1:
        return Phrase("the threshold ", formula(f"t = {bounds[0].threshold}"))
    return Phrase("each threshold ", _T)


def subject_of(bounds: Sequence[Bound]) -> Phrase:
    kinds = dict.fromkeys(str(bound.kind) for bound in bounds)
    return Phrase(f"ORs of {' and of '.join(kinds)}, for ", _function_of(bounds))


def range_document(bounds: Sequence[Bound]) -> Document:
    title = Phrase("Bounds for ", subject_of(bounds), " on ", _N, " variables")
    notes: list[Text] = [_TERMS_OF_A_TABLE, *_citations(bounds)]
    return Document(title, table=bounds_table(bounds), notes=notes)
