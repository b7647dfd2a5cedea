"""A document as Markdown."""

from collections.abc import Iterable

from sigma3.prose import DIGITS_IN_A_SENTENCE, Text
from sigma3.reports import escaping
from sigma3.reports.model import Document, Table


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
