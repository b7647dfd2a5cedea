"""One self-contained HTML page for a check or for a range of bounds."""

from collections.abc import Iterable, Sequence
from importlib import resources
from typing import Any

import jinja2

import sigma3
from sigma3.analysis.verdict.overlap import Overlap
from sigma3.analysis.verdict.results import Check
from sigma3.numerals import brief
from sigma3.reports.charts import Chart, rendered
from sigma3.reports.check_text import verdict_sentence
from sigma3.reports.phrases import Row, plural, printable, runs_of
from sigma3.reports.tables import Table


def _sections(charts: Iterable[Chart]) -> list[dict[str, str]]:
    """A chart goes into the page unescaped."""
    drawn = ((chart, rendered([chart], "svg", titled=False).decode()) for chart in charts)
    return [
        {"heading": c.heading, "text": c.caption, "chart": svg[svg.index("<svg") :]}
        for c, svg in drawn
    ]


def _render(facts: Sequence[Row], **values: Any) -> str:
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(template)
    rows = [(label, printable(text)) for label, text in facts]
    return page.render(version=sigma3.__version__, facts=rows, **values)


def _redundancy(result: Check, redundant: Sequence[int] | None) -> str:
    if redundant is None:
        return "Not determined for so large a circuit. The option --per-cnf tries for longer."
    if not redundant:
        return "None: each CNF is the only one to accept some input."
    return (
        f"{brief(len(redundant))} of {plural(result.size, 'CNF')} accept no input that the others "
        f"miss. Any one of them can go, though not all at once: {runs_of(redundant)}."
    )


def check_page(
    result: Check, facts: Sequence[Row], charts: Iterable[Chart], overlap: Overlap | None
) -> str:
    sections = _sections(charts)
    if overlap:
        sections.append(
            {
                "heading": "Redundant CNFs",
                "text": _redundancy(result, overlap.redundant),
                "chart": "",
            }
        )
    tone = "no" if result.witness else "" if result.verdict == "unknown" else "yes"
    return _render(facts, title=verdict_sentence(result), tone=tone, sections=sections)


def bounds_page(
    title: str, facts: Sequence[Row], charts: Iterable[Chart], table: Table | None
) -> str:
    numbers, notes = (table.cells(str, 15), table.notes) if table else ([], [])
    return _render(facts, title=title, sections=_sections(charts), numbers=numbers, notes=notes)
