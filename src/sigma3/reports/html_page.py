"""One self-contained HTML page for a check or for a range of bounds."""

import itertools
from collections.abc import Iterator, Sequence
from importlib import resources
from typing import Any, NamedTuple

import jinja2

import sigma3
from sigma3.analysis.bounds.bound import Bound
from sigma3.analysis.verdict.overlap import Overlap
from sigma3.analysis.verdict.results import Check
from sigma3.numerals import brief
from sigma3.reports import charts
from sigma3.reports.check_text import verdict_sentence
from sigma3.reports.phrases import Row, plural, printable
from sigma3.reports.tables import Table


class _Section(NamedTuple):
    heading: str
    text: str
    chart: str = ""  # Goes into the page unescaped.


def _render(**values: Any) -> str:
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True)
    return environment.from_string(template).render(version=sigma3.__version__, **values)


def _runs(numbers: Sequence[int]) -> str:
    runs = (list(run) for _, run in itertools.groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join("–".join(dict.fromkeys((str(run[0][1]), str(run[-1][1])))) for run in runs)


def _size_section(result: Check) -> _Section:
    known = result.best.size
    sizes = [
        ("lower bound", known.lower, False),
        ("this circuit", result.size, True),
        ("known to be enough", known.upper, False),
    ]
    return _Section("Size", " ".join(known.why), charts.size_chart(sizes))


def _overlap_sections(result: Check, overlap: Overlap | None) -> Iterator[_Section]:
    heading = "Coverage as CNFs are added"
    if overlap is None:
        yield _Section(heading, "Not measured: that needs a sound circuit and a finished run.")
        return
    text = f"The share of the inputs of weight {result.threshold} that the first CNFs accept."
    if not overlap.exact:
        text += f" Estimated from {brief(overlap.points)} random inputs."
    counts = [cnf.count or 0 for cnf in result.cnfs]
    yield _Section(heading, text, charts.coverage_chart(overlap, counts, result.coverage.slice))
    if overlap.redundant is None:
        text = "Not determined: the circuit is too large for that."
    elif overlap.redundant:
        text = (
            f"{brief(len(overlap.redundant))} of {plural(result.size, 'CNF')} accept no input that "
            f"the others miss. Any one of them can go, though not all at once: "
            f"{_runs(overlap.redundant)}."
        )
    else:
        text = "None: each CNF is the only one to accept some input."
    yield _Section("Redundant CNFs", text)


def check_page(result: Check, facts: Sequence[Row], overlap: Overlap | None) -> str:
    known, sections = result.best.count, [_size_section(result)]
    if counts := [cnf.count for cnf in result.cnfs if cnf.count is not None]:
        text = f"How many inputs of weight {result.threshold} each sound CNF accepts."
        sections.append(
            _Section(
                "Counts against b", text, charts.counts_chart(counts, known.upper, known.lower)
            )
        )
    return _render(
        title=verdict_sentence(result),
        tone="no" if result.witness else "" if result.verdict == "unknown" else "yes",
        facts=[(label, printable(text)) for label, text in facts],
        sections=[*sections, *_overlap_sections(result, overlap)],
    )


def bounds_page(bounds: Sequence[Bound], table: Table) -> str:
    counts = [bound.best.count.lower for bound in bounds]
    sections = [
        _Section(heading, text, charts.bounds_chart(bounds, counts, per_variable))
        for heading, text, per_variable in (
            ("Bounds", "No sound CNF has more models of weight t than any of these.", False),
            ("Growth", "Each count as c in cⁿ, which shows the gap to the construction.", True),
        )
    ]
    return _render(
        title=table.title, sections=sections, numbers=table.cells(str), notes=table.notes
    )
