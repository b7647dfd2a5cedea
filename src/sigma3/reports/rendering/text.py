"""A document as plain text, wrapped or not, and as Markdown; and a table as CSV."""

import csv
import io
from collections.abc import Iterable
from typing import Literal

from sigma3.common.numerals import digits
from sigma3.common.prose import DIGITS_IN_A_SENTENCE, Phrase, Span, Text
from sigma3.reports.model import Cell, Document, Table
from sigma3.reports.rendering import escaping
from sigma3.reports.wording.phrases import printable

_GAP = "  "  # Between columns.
_NARROWEST = 20  # Text beside a label gets this many columns, even if the terminal has fewer.
_TIE = "\0"  # A space at which no line breaks. `printable` leaves none in the text itself.
_RELATIONS = "=≥≤"


def _tied(span: Span) -> str:
    text = printable(str(span))
    return text.replace(" ", _TIE) if span.role == "command" else text


def _wrapped(text: Text, width: int) -> list[str]:
    """Lines break between words, but not within a command or next to the sign of a relation."""
    import textwrap

    tied = "".join(map(_tied, Phrase(text).spans))
    for sign in _RELATIONS:
        tied = tied.replace(f" {sign} ", f"{_TIE}{sign}{_TIE}")
    lines = textwrap.wrap(tied, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace(_TIE, " ") for line in lines]


def _paragraph(text: Text, width: int | None, label: str = "") -> list[str]:
    """Its later lines stand under the text, and not under the label."""
    line = label + printable(str(text))
    if width is None or len(line) <= width:
        return [line]
    lines = _wrapped(text, max(_NARROWEST, width - len(label)))
    indent = " " * len(label)
    return [(indent if place else label) + line for place, line in enumerate(lines)]


def _fact_lines(document: Document, width: int | None) -> list[str]:
    rows = document.rows()
    longest = max((len(label) for label, _ in rows), default=0)
    lines = []
    for label, fact in rows:
        lines += _paragraph(fact, width, label.ljust(longest) + _GAP)
    return lines


def _table_lines(table: Table) -> list[str]:
    """They are never wrapped."""
    rows = [[printable(str(cell)) for cell in row] for row in table.phrases(DIGITS_IN_A_SENTENCE)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [_GAP.join(map(str.rjust, row, widths)) for row in rows]


def as_text(document: Document, width: int | None = None) -> str:
    blocks = [
        _paragraph(document.sentence, width),
        _fact_lines(document, width),
        _table_lines(document.table) if document.table else [],
        [line for note in document.notes for line in _paragraph(note, width)],
    ]
    between = "\n" if document.compact else "\n\n"
    return between.join("\n".join(lines) for lines in blocks if lines)


def as_paragraphs(text: str, width: int | None = None) -> str:
    """For prose that has no structure but its lines."""
    return "\n".join(line for given in text.split("\n") for line in _paragraph(given, width))


def _inline(text: Text) -> str:
    return escaping.markdown(str(text))


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _table(table: Table) -> str:
    heading, *rows = (_line(map(_inline, row)) for row in table.phrases(DIGITS_IN_A_SENTENCE))
    rule = _line("---:" if is_numeric else "---" for is_numeric in table.numeric_columns())
    return "\n".join([heading, rule, *rows])


def as_markdown(document: Document) -> str:
    blocks = [f"**{_inline(document.headline)}**"]
    blocks += map(_table, document.tables())
    blocks += map(_inline, document.notes)
    return "\n\n".join(blocks) + "\n"


def _field(cell: Cell) -> str:
    return digits(cell) if isinstance(cell, int) else escaping.spreadsheet(str(cell))


def as_csv(table: Table, quote_all: bool = True) -> str:
    text = io.StringIO()
    quoting: Literal[0, 1] = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    writer = csv.writer(text, lineterminator="\n", quoting=quoting)
    writer.writerows(map(_field, row) for row in (table.heading, *table.rows))
    return text.getvalue()
