"""A document and its charts as one self-contained HTML page."""

from collections.abc import Iterable
from importlib import resources
from typing import Literal

import jinja2

import sigma3
from sigma3.prose import Text
from sigma3.reports.charts import Chart, rendered
from sigma3.reports.model import Document, Section
from sigma3.reports.phrases import printable

Tone = Literal["yes", "no", ""]  # The colour of the headline, by its class in page.html.

_MOST_DIGITS = 15  # With longer numbers, a table of bounds is wider than the page.


def _plain(text: Text) -> str:
    """The template escapes it."""
    return printable(str(text))


def _chart_section(chart: Chart) -> dict[str, str]:
    """The chart goes into the page unescaped, and without the prologue of an XML file."""
    svg = rendered([chart], "svg", titled=False).decode()
    return {"heading": chart.heading, "text": chart.caption, "chart": svg[svg.index("<svg") :]}


def _prose_section(section: Section) -> dict[str, str]:
    return {"heading": section.label, "text": " ".join(map(_plain, section.facts)), "chart": ""}


def as_page(
    document: Document, charts: Iterable[Chart], remarks: Iterable[Section] = (), tone: Tone = ""
) -> str:
    """The `remarks` follow the charts, each under its own heading."""
    template = resources.files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    page = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(template)
    numbers = document.table.phrases(_MOST_DIGITS) if document.table else []
    return page.render(
        version=sigma3.__version__,
        title=_plain(document.headline),
        tone=tone,
        facts=[(label, _plain(fact)) for label, fact in document.rows()],
        sections=[*map(_chart_section, charts), *map(_prose_section, remarks)],
        numbers=[[_plain(cell) for cell in row] for row in numbers],
        notes=[_plain(note) for note in document.notes],
    )
