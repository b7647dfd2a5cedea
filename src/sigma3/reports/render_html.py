"""A document as a fragment of HTML, for a notebook."""

from sigma3.prose import DIGITS_IN_A_SENTENCE, Phrase, Span, Text
from sigma3.reports import escaping
from sigma3.reports.model import Document, Table

_AS_PROSE = 'style="text-align: left; vertical-align: top"'  # Notebooks set cells flush right.


def _span(span: Span) -> str:
    text = escaping.xml(span.text)
    return f"<code>{text}</code>" if span.role == "command" else text


def _inline(text: Text) -> str:
    return "".join(map(_span, Phrase(text).spans))


def _fact_row(label: str, fact: Text) -> str:
    return f"<tr><th {_AS_PROSE}>{_inline(label)}</th><td {_AS_PROSE}>{_inline(fact)}</td></tr>"


def _table_row(tag: str, cells: list[Phrase]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_inline(cell)}</{tag}>" for cell in cells) + "</tr>"


def _table(table: Table) -> str:
    heading, *rows = table.phrases(DIGITS_IN_A_SENTENCE)
    body = "".join(_table_row("td", row) for row in rows)
    return f"<table>{_table_row('th', heading)}{body}</table>"


def as_html(document: Document) -> str:
    parts = [f"<p><strong>{_inline(document.headline)}</strong></p>"]
    if facts := "".join(_fact_row(label, fact) for label, fact in document.rows()):
        parts.append(f"<table>{facts}</table>")
    if document.table:
        parts.append(_table(document.table))
    parts += [f"<p>{_inline(note)}</p>" for note in document.notes]
    return "".join(parts)
