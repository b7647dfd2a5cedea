"""`write_report`: a check or a range of bounds as HTML, LaTeX, Markdown or CSV."""

import contextlib
import os
from collections.abc import Sequence

from sigma3.analysis.bounds.bound import Bound
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.verdict.overlap import overlap
from sigma3.analysis.verdict.results import Check
from sigma3.circuits.model import Circuit, CircuitLike, as_circuit
from sigma3.control import Control, thread_count
from sigma3.errors import InputError, Stopped
from sigma3.extras import require_extra
from sigma3.files import Path, write_file
from sigma3.reports import tables
from sigma3.reports.bound_table import bound_table, table_notes, table_title
from sigma3.reports.check_text import check_rows, verdict_sentence
from sigma3.reports.phrases import assignment

_TABLES = {".tex": tables.as_latex, ".md": tables.as_markdown, ".csv": tables.as_csv}


def report_suffix(path: Path) -> str:
    """Raises now if the report could not be made after the work."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".html", ".htm"):
        require_extra("report")
    elif suffix not in _TABLES:
        raise InputError("a report's name ends in .html, .tex, .md or .csv", os.fspath(path))
    return suffix


def _check_record(result: Check, circuit: Circuit, name: str) -> tables.Table:
    """One row of exact values, so that the CSVs of several runs stack."""
    witness, coverage, bound = result.witness, result.coverage, result.bound
    record = {
        "circuit": name,
        "n": result.n,
        "threshold": result.threshold,
        "k": result.k,
        "size": result.size,
        "monotone": str(result.monotone).lower(),
        "verdict": result.verdict,
        "witness": witness and assignment(witness.ones, circuit.names),
        "witness_cnf": witness and witness.cnf,
        "slice": coverage.slice,
        "sum": coverage.sum,
        "covered": coverage.covered,
        "b": bound.b,
        "source": bound.source,
        "min_size": bound.min_size,
        "reference": SOURCES[bound.source],
        "partial": result.stopped,
        "kind": str(bound.kind),
        "size_at_least": result.best.size.lower,
        "size_at_most": result.best.size.upper,
        "count_at_least": result.best.count.lower,
        "count_at_most": result.best.count.upper,
    }
    values = [value if isinstance(value, str | int) else "" for value in record.values()]
    return tables.Table("", [[*record], values], [])


def write_report(
    result: Check | Bound | Sequence[Bound],
    path: Path,
    *,
    circuit: CircuitLike | None = None,
    name: str = "",
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> None:
    """Writes .html, .tex, .md or .csv, by the file's name. A `Check` needs its `circuit`.

    `name` is what the report calls the circuit. HTML needs the extra `report`.
    """
    suffix = report_suffix(path)
    if not isinstance(result, Check):
        if not (bounds := [result] if isinstance(result, Bound) else list(result)):
            raise InputError("there are no bounds to report")
        table = tables.Table(
            table_title(bounds), bound_table(bounds, suffix == ".csv"), table_notes(bounds)
        )
        if suffix in _TABLES:
            return write_file(path, _TABLES[suffix](table))
        from sigma3.reports.html_page import bounds_page

        return write_file(path, bounds_page(bounds, table))

    if circuit is None:
        raise InputError("the report of a check needs its circuit")
    circuit = as_circuit(circuit, result.n)
    facts = check_rows(result, circuit) + [("Circuit", name)] * bool(name)
    if suffix == ".csv":
        return write_file(path, tables.as_csv(_check_record(result, circuit, name)))
    if suffix in _TABLES:
        rows: list[list[str | int]] = [["Verdict", result.verdict]]
        rows += [[label, text] for label, text in facts]
        return write_file(path, _TABLES[suffix](tables.Table(verdict_sentence(result), rows, [])))
    from sigma3.reports.html_page import check_page

    measured = None
    if result.sound and not result.stopped and circuit.size:
        with contextlib.suppress(Stopped):
            measured = overlap(
                circuit, result.threshold, thread_count(jobs), seed, control or Control()
            )
    return write_file(path, check_page(result, facts, measured))
