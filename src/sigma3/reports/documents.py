"""`write_report`: a check or a range of bounds as a page, a table or figures."""

import contextlib
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from sigma3.analysis.bounds.bound import Bound, bound_for
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.verdict.overlap import overlap
from sigma3.analysis.verdict.results import Check
from sigma3.circuits.model import Circuit, CircuitLike, as_circuit
from sigma3.control import Control, thread_count
from sigma3.errors import InputError, Stopped
from sigma3.extras import require_extra
from sigma3.files import Path, atomic_output, write_file
from sigma3.reports import tables
from sigma3.reports.bound_table import (
    best_sentence,
    bound_rows,
    bound_table,
    subject_of,
    table_notes,
    table_title,
)
from sigma3.reports.check_text import check_rows, verdict_sentence
from sigma3.reports.phrases import assignment

if TYPE_CHECKING:
    from sigma3.reports.charts import Chart

_TABLES = {".tex": tables.as_latex, ".md": tables.as_markdown, ".csv": tables.as_csv}
_FIGURES = (".svg", ".pdf")
_NEIGHBOURS = 12


def report_suffix(path: Path) -> str:
    """Raises now if the report could not be made after the work."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (".html", ".htm", *_FIGURES):
        require_extra("report")
    elif suffix not in _TABLES:
        raise InputError(
            "a report's name ends in .html, .tex, .md, .csv, .svg or .pdf", os.fspath(path)
        )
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


def _write_figures(path: Path, suffix: str, charts: "Sequence[Chart]") -> None:
    from sigma3.reports.charts import rendered

    with atomic_output(path) as file:
        file.write(rendered(charts, suffix[1:], titled=True))


def _around(bound: Bound) -> list[Bound]:
    """The same question for the n nearby, as a figure needs more than one."""
    majority = bound.threshold == (bound.n + 1) // 2
    sizes = range(
        max(1 if majority else bound.threshold, bound.n - _NEIGHBOURS), bound.n + _NEIGHBOURS + 1
    )
    return [bound_for(n, (n + 1) // 2 if majority else bound.threshold, bound.kind) for n in sizes]


def _report_bounds(bounds: Sequence[Bound], path: Path, suffix: str) -> None:
    if not bounds:
        raise InputError("there are no bounds to report")
    table = tables.Table(
        table_title(bounds), bound_table(bounds, suffix == ".csv"), table_notes(bounds)
    )
    if suffix in _TABLES:
        return write_file(path, _TABLES[suffix](table))
    from sigma3.reports.charts import bracket_charts
    from sigma3.reports.html_page import bounds_page

    if suffix in _FIGURES and len({bound.n for bound in bounds} - {0}) < 2:
        bounds = _around(bounds[-1])
    charts = bracket_charts([bound.best for bound in bounds], subject_of(bounds))
    if suffix in _FIGURES:
        return _write_figures(path, suffix, charts)
    if len(bounds) == 1:
        return write_file(
            path, bounds_page(best_sentence(bounds[0].best), bound_rows(bounds[0]), charts, None)
        )
    return write_file(path, bounds_page(table.title, [], charts, table))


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
    """Writes a page (.html), a table (.tex, .md, .csv) or figures (.svg, .pdf), by the file's name.

    `circuit` is by default the one that was checked, and `name` is what the report calls it. Pages
    and figures need the extra `report`.
    """
    suffix = report_suffix(path)
    if not isinstance(result, Check):
        return _report_bounds([result] if isinstance(result, Bound) else list(result), path, suffix)
    if (circuit := result.circuit if circuit is None else circuit) is None:
        raise InputError("the report of a check needs its circuit")
    circuit = as_circuit(circuit, result.n)
    facts = check_rows(result, circuit) + [("Circuit", name)] * bool(name)
    if suffix == ".csv":
        return write_file(path, tables.as_csv(_check_record(result, circuit, name)))
    if suffix in _TABLES:
        rows: list[list[str | int]] = [["Verdict", result.verdict]]
        rows += [[label, text] for label, text in facts]
        return write_file(path, _TABLES[suffix](tables.Table(verdict_sentence(result), rows, [])))
    from sigma3.reports.charts import counts_chart, missed_chart, size_chart
    from sigma3.reports.html_page import check_page

    measured = None
    if result.sound and not result.stopped and circuit.size:
        with contextlib.suppress(Stopped):
            measured = overlap(
                circuit, result.threshold, thread_count(jobs), seed, control or Control()
            )
    missed = missed_chart(result, measured) if measured else None
    charts = [*filter(None, (size_chart(result), counts_chart(result), missed))]
    if suffix in _FIGURES:
        return _write_figures(path, suffix, charts)
    return write_file(path, check_page(result, facts, charts, measured))
