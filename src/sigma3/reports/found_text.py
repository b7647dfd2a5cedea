"""A built or found formula or circuit: its summary, and its file."""

from fractions import Fraction
from typing import Any

from sigma3.analysis.bounds.best import best
from sigma3.analysis.bounds.bound import bound_for
from sigma3.circuits.formats.json_format import as_document
from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Circuit
from sigma3.numerals import brief, digits
from sigma3.reports.best_text import best_json, count_clause, kind_json, rate_clause, size_clause
from sigma3.reports.phrases import aligned, function_name, labelled, plural
from sigma3.synthesis.results import FoundCircuit, FoundFormula

Found = FoundFormula | FoundCircuit


def circuit_of(found: Found) -> Circuit:
    if isinstance(found, FoundCircuit):
        return found.circuit
    return Circuit(found.cnf.n, found.classes or [found.cnf])


def _circuit_text(found: FoundCircuit) -> tuple[str, dict[str, list[str]]]:
    circuit, t, own = found.circuit, found.threshold, _own_kind(found)
    made = f"{found.size:,} {circuit.kind.name(found.size != 1)}"
    bound = (
        f"size at least {brief(found.lower_bound)} for {found.kind} at weight ≥ {t}, by "
        f"{found.proof}"
    )
    rows = {"Lower bound": [bound]}
    if own != found.kind:
        rows["Its own kind"] = [size_clause(best(circuit.n, t, own))]
    return f"An OR of {made} computes {function_name(circuit.n, t)}", rows


def _formula_text(found: FoundFormula) -> tuple[str, dict[str, list[str]]]:
    cnf, t = found.cnf, found.threshold
    bound = (
        f"count at most {brief(found.upper_bound)} for {found.kind} with τ ≥ {t}, by {found.proof}"
    )
    known, own = (best(cnf.n, t, kind) for kind in (found.kind, _own_kind(found)))
    rows = {"Upper bound": [bound]}
    if known.count.lower > found.count or known.count.upper < found.upper_bound:
        rows["Known"] = [count_clause(known)]
    if own.count.upper < min(known.count.upper, found.upper_bound):
        rows["Its own kind"] = [count_clause(own)]
    if 0 < t < cnf.n:
        rows["Rate"] = [rate_clause(cnf.kind, cnf.n, t, found.count)]
    rows["Made by"] = [found.method or "no gadget"]
    if found.classes:
        rows["Classes"] = [
            (
                f"{len(found.classes):,} of largest families of models, up to permutation, each "
                "written as a CNF"
            )
        ]
    made = f"On {plural(cnf.n, 'variable')}, a {cnf.kind.name(plural=False)}"
    return f"{made} has τ = {t} and {plural(found.count, 'model')} of that weight", rows


def _own_kind(found: Found) -> Kind:
    """The kind that `check` would find."""
    circuit = circuit_of(found)
    return bound_for(circuit.n, found.threshold, circuit.kind).kind


def found_text(found: Found) -> str:
    sentence, rows = (
        _circuit_text(found) if isinstance(found, FoundCircuit) else _formula_text(found)
    )
    if found.stopped:
        rows["Note"] = [f"PARTIAL ({found.stopped}): the best when the search stopped"]
    status = "which is optimal" if found.optimal else "not proved optimal"
    among = f"among {found.kind}" + " with any signs" * found.kind.any_signs
    return "\n".join([f"{sentence}, {status} {among}.", *aligned(labelled(rows))])


def found_json(found: Found) -> dict[str, Any]:
    circuit = circuit_of(found)
    shape = {"n": circuit.n, "k": circuit.width, "threshold": found.threshold}
    if isinstance(found, FoundCircuit):
        figures: dict[str, Any] = {"size": found.size, "lower_bound": digits(found.lower_bound)}
    else:
        figures = {
            "count": digits(found.count),
            "upper_bound": digits(found.upper_bound),
            "growth_rate": round(found.growth_rate, 9),
            "size_rate": round(found.size_rate, 9),
            "rate_threshold": str(Fraction(found.threshold, max(1, circuit.n))),
            "rate_kind": kind_json(found.cnf.kind),
            "method": found.method,
        }
        if found.classes:
            figures["classes"] = len(found.classes)
    partial = {"partial": found.stopped} if found.stopped else {}
    status = {
        "optimal": found.optimal,
        "proof": found.proof,
        "kind": kind_json(found.kind),
        "best": best_json(best(circuit.n, found.threshold, found.kind)),
    }
    return shape | figures | status | partial | {"circuit": as_document(circuit)}
