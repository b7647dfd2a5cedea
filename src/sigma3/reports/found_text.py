"""A built or found formula or circuit: its summary, and its file."""

from typing import Any

from sigma3.circuits.formats.json_format import as_document
from sigma3.circuits.model import Circuit
from sigma3.numerals import brief, digits
from sigma3.reports.phrases import aligned, function_name, plural
from sigma3.synthesis.results import FoundCircuit, FoundFormula

Found = FoundFormula | FoundCircuit


def circuit_of(found: Found) -> Circuit:
    return found.circuit if isinstance(found, FoundCircuit) else Circuit(found.cnf.n, [found.cnf])


def found_text(found: Found) -> str:
    circuit, t = circuit_of(found), found.threshold
    kind = f"{'monotone ' * circuit.monotone}{circuit.width}-CNF"
    status = "which is optimal" if found.optimal else "not proved optimal"
    if isinstance(found, FoundCircuit):
        sentence = f"An OR of {plural(found.size, kind)} computes {function_name(circuit.n, t)}"
        rows = [("Lower bound", f"{brief(found.lower_bound)}, from {found.proof}")]
    else:
        sentence = f"A {kind} on {plural(circuit.n, 'variable')} has τ = {t} and "
        sentence += plural(found.count, "model") + " of that weight"
        rates = f"counts of {found.growth_rate:.4f}^n, circuits of about {found.size_rate:.4f}^n"
        rows = [
            ("Upper bound", f"{brief(found.upper_bound)}, from {found.proof}"),
            ("Tiled", rates),
            ("Made by", found.method or "no gadget"),
        ]
    if found.stopped:
        rows.append(("Note", f"PARTIAL ({found.stopped}): the best when the search stopped"))
    return "\n".join([f"{sentence}, {status}.", *aligned(rows)])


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
            "method": found.method,
        }
    partial = {"partial": found.stopped} if found.stopped else {}
    status = {"optimal": found.optimal, "proof": found.proof}
    return shape | figures | status | partial | {"circuit": as_document(circuit)}
