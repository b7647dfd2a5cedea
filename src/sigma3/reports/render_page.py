"""A document and its charts as one self-contained HTML page."""

from collections.abc import Iterable
from importlib import resources
from typing import Literal

import jinja2

import sigma3
from sigma3.reports.charts import Chart, rendered
from sigma3.reports.model import Document, Section
from sigma3.reports.phrases import printable
from sigma3.reports.render_html import inline_html

Tone = Literal["yes", "no", ""]  # The colour of the headline, by its class in page.html.

_MOST_DIGITS = 15  # With longer numbers, a table of bounds is wider than the page.


def _chart_section(chart: Chart) -> dict[str, str]:
    """The chart goes into the page without the prologue of an XML file."""
    svg = rendered([chart], "svg", titled=False).decode()
    return {
        "heading": inline_html(chart.heading),
        "text": inline_html(chart.caption),
        "chart": svg[svg.index("<svg") :],
    }


def _prose_section(section: Section) -> dict[str, str]:
    text = " ".join(map(inline_html, section.facts))
    return {"heading": inline_html(section.label), "text": text, "chart": ""}


def as_page(
    document: Document, charts: Iterable[Chart], remarks: Iterable[Section] = (), tone: Tone = ""
) -> str:
    """The `remarks` follow the charts, each under its own heading.

    The template marks as safe only what `inline_html` has escaped, and the charts.
    """
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(template)
    numbers = document.table.phrases(_MOST_DIGITS) if document.table else []
    return page.render(
        version=sigma3.__version__,
        title=printable(str(document.headline)),
        headline=inline_html(document.headline),
        tone=tone,
        facts=[(label, inline_html(fact)) for label, fact in document.rows()],
        sections=[*map(_chart_section, charts), *map(_prose_section, remarks)],
        numbers=[[inline_html(cell) for cell in row] for row in numbers],
        notes=[inline_html(note) for note in document.notes],
    )
