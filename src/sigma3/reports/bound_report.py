"""Bounds as JSON, and as a document for one n or for a range."""

from collections.abc import Sequence
from typing import Any

from sigma3.analysis.bounds.best import Best, Bracket
from sigma3.analysis.bounds.bound import Bound
from sigma3.analysis.bounds.derivation import Step
from sigma3.analysis.bounds.sentences import credit_for, sentences
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.numerals import brief, digits
from sigma3.prose import FOLD, Phrase, Text, formula, number, plural
from sigma3.reports.best_text import RATE_PLACES_IN_JSON, best_json, count_clause
from sigma3.reports.model import Cell, Document, Section, Table
from sigma3.reports.phrases import function_name

_N = formula("n")
_T = formula("t")
_TERMS = Phrase(
    formula("S(n, t)"),
    " is the largest count, and ",
    formula("size(n, t)"),
    Phrase(" the least size, for the threshold ", _T, "."),
)
_TERMS_OF_A_TABLE = Phrase(
    Phrase("The size is the fewest CNFs whose OR accepts exactly the inputs of weight ", _T),
    Phrase(" or more. The count is the most models of weight ", _T),
    " of one CNF with none lighter.",
)
_SIZE_AT_LEAST = Phrase("size", FOLD, "at least")
_SIZE_AT_MOST = Phrase("size", FOLD, "at most")
_SIZE_BY = Phrase("least size", FOLD, "by")
_COUNT_AT_LEAST = Phrase("count", FOLD, "at least")
_COUNT_AT_MOST = Phrase("count", FOLD, "at most")
_COUNT_BY = Phrase("most count", FOLD, "by")
_OF_THE_SIZE = (_SIZE_AT_LEAST, _SIZE_AT_MOST, _SIZE_BY)
_OF_THE_COUNT = (_COUNT_AT_LEAST, _COUNT_AT_MOST, _COUNT_BY)
# What a derivation may start from: its name in a table, and the note that explains the name.
_ORIGINS = {
    "weighted": ("weighted", "a proof for all n by weighted branching, which has a certificate"),
    "classify": ("classified", "a list of all the large sound families, which has a certificate"),
    "refute": ("SAT", "a SAT solver's refutation, which has no certificate"),
    **{name: (name, source) for name, source in SOURCES.items()},
}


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


def _rate_facts(best: Best) -> list[Phrase]:
    if best.rate is None:
        return []
    lower = formula(f"{best.rate.lower}^n")
    upper = formula(f"{best.rate.upper}^n")
    smallest = f" grows, the smallest OR of {best.kind} for Majority has a size from "
    return [Phrase("as ", _N, smallest, lower, " to ", upper, ", up to polynomial factors")]


def _comparison(bound: Bound) -> Phrase:
    """What the theorems give without weighted branching and the rules."""
    count = Phrase("a count of at most ", formula(f"b = {brief(bound.b)}"))
    size = Phrase("a size of at least ", number(bound.min_size))
    case = Phrase(f"for {bound.kind} at ", formula(f"t = {bound.threshold}"))
    return Phrase(case, ", ", count, " and ", size, f" follow from {SOURCES[bound.source]}")


def _credits(best: Best) -> list[Phrase]:
    firsts = [_first_step(bracket) for bracket in (best.count, best.size)]
    theorems = [step.proof.theorem for step in firsts if step and step.proof]
    credits = [credit_for(theorem.a, theorem.b) for theorem in theorems]
    return list(filter(None, credits))


def _first_step(bracket: Bracket) -> Step | None:
    return bracket.derivation.steps[0] if bracket.derivation else None


def _origin(bracket: Bracket) -> str:
    """The name, in a table, of what the end that is no construction rests on."""
    first = _first_step(bracket)
    return _ORIGINS[first.rule][0] if first else ""


def _why(bracket: Bracket) -> Sequence[Text]:
    return sentences(bracket.derivation) if bracket.derivation else bracket.why


def best_document(best: Best) -> Document:
    size = best.size
    subject = Phrase(f"An OR of {best.kind} for ", function_name(best.n, best.threshold))
    enough = "that many" if size.exact else number(size.upper)
    needs = Phrase(" needs at least ", plural(size.lower, "CNF"))
    title = Phrase(subject, needs, ", and ", enough, " will do")
    why = dict.fromkeys([_TERMS, *_why(best.count), *_why(size)])  # The two share steps.
    sections = [
        Section("Count", [count_clause(best)]),
        Section("Rate", _rate_facts(best)),
        Section("Why", list(why)),
    ]
    return Document(title, sections)


def bound_document(bound: Bound) -> Document:
    known = best_document(bound.best)
    return Document(known.title, [*known.sections, Section("Compare", [_comparison(bound)])])


def bounds_table(bounds: Sequence[Bound], in_full: bool = False) -> Table:
    """A row for each n. `in_full` adds the values by theorem, and the kind."""
    columns: dict[Text, list[Cell]] = {
        _N: [bound.n for bound in bounds],
        _T: [bound.threshold for bound in bounds],
        _SIZE_AT_LEAST: [bound.best.size.lower for bound in bounds],
        _SIZE_AT_MOST: [bound.best.size.upper for bound in bounds],
        _COUNT_AT_LEAST: [bound.best.count.lower for bound in bounds],
        _COUNT_AT_MOST: [bound.best.count.upper for bound in bounds],
    }
    if in_full:
        columns[formula("C(n, t)")] = [bound.slice for bound in bounds]
        for theorem in SOURCES:
            if any(theorem in bound.bounds for bound in bounds):
                columns[theorem] = [bound.bounds.get(theorem, "") for bound in bounds]
        columns["size by theorem at least"] = [bound.min_size for bound in bounds]
        columns["b by theorem"] = [bound.b for bound in bounds]
        columns["source"] = [bound.source for bound in bounds]
    if in_full or len({bound.kind for bound in bounds}) > 1:
        columns["kind"] = [str(bound.kind) for bound in bounds]
    columns[_SIZE_BY] = [_origin(bound.best.size) for bound in bounds]
    columns[_COUNT_BY] = [_origin(bound.best.count) for bound in bounds]
    if in_full:  # The first release's names for two of the columns above.
        columns["least size"] = [bound.min_size for bound in bounds]
        columns["best known count"] = columns[_COUNT_AT_LEAST]
    heading = list(columns)
    panels = [
        [place for place, name in enumerate(heading) if name not in left_out]
        for left_out in (_OF_THE_COUNT, _OF_THE_SIZE)
    ]
    return Table(heading, list(zip(*columns.values(), strict=True)), panels)


def _citations(bounds: Sequence[Bound]) -> list[Text]:
    """The meaning of each name in the last two columns."""
    used = {_origin(bracket) for bound in bounds for bracket in (bound.best.count, bound.best.size)}
    credits = [credit for bound in bounds for credit in _credits(bound.best)]
    notes = [f"{name}: {meaning}." for name, meaning in _ORIGINS.values() if name in used]
    return [*notes, *(Phrase("For 3-CNFs, ", credit, ".") for credit in dict.fromkeys(credits))]


def _function_of(bounds: Sequence[Bound]) -> Text:
    if all(bound.threshold == (bound.n + 1) // 2 for bound in bounds):
        return "Majority"
    if len({bound.threshold for bound in bounds}) == 1:
        return Phrase("the threshold ", formula(f"t = {bounds[0].threshold}"))
    return Phrase("each threshold ", _T)


def subject_of(bounds: Sequence[Bound]) -> Phrase:
    kinds = dict.fromkeys(str(bound.kind) for bound in bounds)
    return Phrase(f"ORs of {' and of '.join(kinds)}, for ", _function_of(bounds))


def _key_of(bounds: Sequence[Bound]) -> str:
    """Tables for other kinds, thresholds or ranges can stand in the same paper."""
    first = bounds[0]
    kind = first.kind
    parts = ["bounds", f"k{kind.positive}"]
    if not kind.any_signs:
        parts.append("monotone" if kind.monotone else f"negatives{kind.negative}")
    if _function_of(bounds) != "Majority":
        parts.append(f"t{first.threshold}")
    return "-".join([*parts, f"n{first.n}", f"to{bounds[-1].n}"])


def range_document(bounds: Sequence[Bound]) -> Document:
    title = Phrase("Bounds for ", subject_of(bounds), " on ", _N, " variables")
    notes: list[Text] = [_TERMS_OF_A_TABLE, *_citations(bounds)]
    return Document(title, table=bounds_table(bounds), notes=notes, key=_key_of(bounds))
