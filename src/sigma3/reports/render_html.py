"""A document as a fragment of HTML, for a notebook."""

from collections.abc import Sequence

from sigma3.prose import DIGITS_IN_A_SENTENCE, Phrase, Span, Text
from sigma3.reports import escaping
from sigma3.reports.model import Document, Table

_AS_PROSE = 'style="text-align: left; vertical-align: top"'  # Notebooks set cells flush right.
_UNBROKEN = 'style="white-space: nowrap"'
_RELATIONS = ("=", "≥", "≤")


def _with_left_sides(spans: Sequence[Span]) -> list[Span]:
    """A formula that starts with a relation takes the word before it, as in "weight ≥ 5"."""
    joined: list[Span] = []
    for span in spans:
        follows_words = bool(joined) and joined[-1].role == "words"
        if follows_words and span.role == "formula" and span.text.startswith(_RELATIONS):
            words = joined.pop().text
            start = words.rstrip().rfind(" ") + 1
            joined += [Span(words[:start]), span._replace(text=words[start:] + span.text)]
        else:
            joined.append(span)
    return joined


def _span(span: Span) -> str:
    text = escaping.xml(span.text)
    if span.role == "command":
        return f"<code {_UNBROKEN}>{text}</code>"
    if span.role == "formula" and " " in text:
        return f"<span {_UNBROKEN}>{text}</span>"
    return text


def inline_html(text: Text) -> str:
    """All text is escaped. No line breaks within a command or a formula."""
    return "".join(map(_span, _with_left_sides(Phrase(text).spans)))


def _fact_row(label: str, fact: Text) -> str:
    heading = f"<th {_AS_PROSE}>{inline_html(label)}</th>"
    return f"<tr>{heading}<td {_AS_PROSE}>{inline_html(fact)}</td></tr>"


def _table_row(tag: str, cells: list[Phrase]) -> str:
    return "<tr>" + "".join(f"<{tag}>{inline_html(cell)}</{tag}>" for cell in cells) + "</tr>"


def _table(table: Table) -> str:
    heading, *rows = table.phrases(DIGITS_IN_A_SENTENCE)
    body = "".join(_table_row("td", row) for row in rows)
    return f"<table>{_table_row('th', heading)}{body}</table>"


def as_html(document: Document) -> str:
    parts = [f"<p><strong>{inline_html(document.headline)}</strong></p>"]
    if facts := "".join(_fact_row(label, fact) for label, fact in document.rows()):
        parts.append(f"<table>{facts}</table>")
    if document.table:
        parts.append(_table(document.table))
    parts += [f"<p>{inline_html(note)}</p>" for note in document.notes]
    return "".join(parts)
