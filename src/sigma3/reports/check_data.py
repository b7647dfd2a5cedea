"""A check for programs: as JSON, and as tables for CSV."""

import math
from collections.abc import Sequence
from typing import Any

from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.verdict.claims import check_claims
from sigma3.analysis.verdict.results import Check
from sigma3.circuits.model import Circuit
from sigma3.numerals import digits
from sigma3.reports.best_text import best_json
from sigma3.reports.model import Cell, Table
from sigma3.reports.phrases import assignment


def check_json(result: Check, circuit: Circuit) -> dict[str, Any]:
    """What a certificate would claim, and then those of the other keys that have a value."""
    extras: dict[str, Any] = {
        "partial": result.stopped,
        "names": circuit.names,
        "n_inferred": circuit.n_inferred,
        "by_solver": result.by_solver,
    }
    if result.verdict == "unknown":
        coverage = result.coverage
        extras["covered_range"] = [digits(coverage.at_least), digits(coverage.at_most)]
        if result.skipped_seconds != math.inf:  # JSON has no infinity.
            extras["estimated_seconds"] = result.skipped_seconds
    extras["best"] = best_json(result.best)
    return check_claims(result) | {key: value for key, value in extras.items() if value}


def _cells(*values: Cell | None) -> list[Cell]:
    """What is not known is left empty."""
    return ["" if value is None else value for value in values]


def per_cnf_table(result: Check, alone: Sequence[int] | None) -> Table:
    rows = []
    for index, cnf in enumerate(result.cnfs):
        rows.append(_cells(index + 1, cnf.tau, cnf.count, alone[index] if alone else None))
    return Table(["cnf", "tau", "count", "alone"], rows)


def check_record(result: Check, circuit: Circuit, name: str) -> Table:
    """One row of exact values, so that the CSVs of several runs stack."""
    witness = result.witness
    record: dict[str, Cell | None] = {
        "circuit": name,
        "n": result.n,
        "threshold": result.threshold,
        "k": result.k,
        "size": result.size,
        "monotone": str(result.monotone).lower(),
        "verdict": result.verdict,
        "witness": assignment(witness.ones, circuit.names) if witness else None,
        "witness_cnf": witness.cnf if witness else None,
        "slice": result.coverage.slice,
        "sum": result.coverage.sum,
        "covered": result.coverage.covered,
        "b": result.bound.b,
        "source": result.bound.source,
        "min_size": result.bound.min_size,
        "reference": SOURCES[result.bound.source],
        "partial": result.stopped,
        "kind": str(result.bound.kind),
        "size_at_least": result.best.size.lower,
        "size_at_most": result.best.size.upper,
        "count_at_least": result.best.count.lower,
        "count_at_most": result.best.count.upper,
        "warnings": " | ".join(circuit.warnings),
    }
    return Table(list(record), [_cells(*record.values())])
