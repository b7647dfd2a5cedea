"""A built or found formula or circuit: its summary, and its JSON."""

from fractions import Fraction
from typing import Any

from sigma3.circuits.formats.json_format import as_document
from sigma3.common.numerals import digits
from sigma3.common.prose import Phrase, formula, number, plural
from sigma3.reports.model import Document, Section
from sigma3.reports.wording.phrases import (
    RATE_PLACES_IN_JSON,
    best_json,
    count_clause,
    function_name,
    kind_json,
    kind_with_signs,
    rate_clause,
    size_clause,
    weight_at_least,
)
from sigma3.synthesis.results import FoundCircuit, FoundFormula, circuit_of, known_for

Found = FoundFormula | FoundCircuit


def _circuit_claim(found: FoundCircuit) -> Phrase:
    subject = Phrase(f"This OR of {found.circuit.kind} has size ", number(found.size))
    return Phrase(subject, " and computes ", function_name(found.circuit.n, found.threshold))


def _circuit_sections(found: FoundCircuit) -> list[Section]:
    bound = Phrase("size at least ", number(found.lower_bound))
    case = Phrase(f" for {found.kind} at ", weight_at_least(found.threshold))
    sections = [Section("Lower bound", [Phrase(bound, case, f", by {found.proof}")])]
    own = known_for(found, own_kind=True)
    if own.kind != found.kind:
        sections.append(Section("Its own kind", [size_clause(own)]))
    return sections


def _formula_claim(found: FoundFormula) -> Phrase:
    cnf = found.cnf
    subject = Phrase("On ", plural(cnf.n, "variable"), f", this {cnf.kind.name(plural=False)}")
    models = Phrase(plural(found.count, "model"), " of that weight")
    return Phrase(subject, " has ", formula(f"τ = {found.threshold}"), " and ", models)


def _formula_sections(found: FoundFormula) -> list[Section]:
    cnf = found.cnf
    t = found.threshold
    bound = Phrase("count at most ", number(found.upper_bound))
    case = Phrase(f" for {found.kind} with ", formula(f"τ ≥ {t}"))
    sections = [Section("Upper bound", [Phrase(bound, case, f", by {found.proof}")])]
    asked = known_for(found)
    own = known_for(found, own_kind=True)
    known = asked.count
    if known.lower > found.count or known.upper < found.upper_bound:
        sections.append(Section("Known", [count_clause(asked)]))
    if own.count.upper < min(known.upper, found.upper_bound):
        sections.append(Section("Its own kind", [count_clause(own)]))
    if 0 < t < cnf.n:
        sections.append(Section("Rate", [rate_clause(cnf.kind, cnf.n, t, found.count)]))
    sections.append(Section("Made by", [found._recipe or found.method]))
    if found.classes:
        families = "family is" if len(found.classes) == 1 else "families are"
        fact = f"up to permutation, {len(found.classes):,} {families} that large"
        sections.append(Section("Classes", [f"{fact}; the file has a CNF for each"]))
    return sections


def found_document(found: Found) -> Document:
    if isinstance(found, FoundCircuit):
        claim = _circuit_claim(found)
        sections = _circuit_sections(found)
    else:
        claim = _formula_claim(found)
        sections = _formula_sections(found)
    if found.stopped:
        partial = f"PARTIAL ({found.stopped}): the best when the search stopped"
        sections.append(Section("Note", [partial]))
    figure = "size" if isinstance(found, FoundCircuit) else "count"
    status = "optimal" if found.optimal else "not proved optimal"
    title = Phrase(claim, f". That {figure} is {status} among {kind_with_signs(found.kind)}")
    return Document(title, sections, compact=True)


def _formula_figures(found: FoundFormula) -> dict[str, Any]:
    figures: dict[str, Any] = {
        "count": digits(found.count),
        "upper_bound": digits(found.upper_bound),
        "growth_rate": round(found.growth_rate, RATE_PLACES_IN_JSON),
        "size_rate": round(found.size_rate, RATE_PLACES_IN_JSON),
        "rate_threshold": str(Fraction(found.threshold, max(1, found.cnf.n))),
        "rate_kind": kind_json(found.cnf.kind),
        "method": found.method,
    }
    if found.classes:
        figures["classes"] = len(found.classes)
    return figures


def found_json(found: Found) -> dict[str, Any]:
    circuit = circuit_of(found)
    record: dict[str, Any] = {"n": circuit.n, "k": circuit.width, "threshold": found.threshold}
    if isinstance(found, FoundCircuit):
        record["size"] = found.size
        record["lower_bound"] = digits(found.lower_bound)
    else:
        record |= _formula_figures(found)
    record["optimal"] = found.optimal
    record["proof"] = found.proof
    record["kind"] = kind_json(found.kind)
    record["best"] = best_json(known_for(found))
    if found.stopped:
        record["partial"] = found.stopped
    record["circuit"] = as_document(circuit)
    return record
