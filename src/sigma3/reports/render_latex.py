"""A document as LaTeX tables. Each is a plain `tabular`, which needs no package.

A `tabular` neither shrinks nor breaks. So a table that is too wide for the page of an `article` is
set as its panels, and one that is too long goes on in a further float.
"""

import math

from sigma3.prose import DIGITS_IN_A_SENTENCE, FOLD, Phrase, Span, Text
from sigma3.reports import escaping
from sigma3.reports.model import Document, Table

_SMALL_TYPE = r"\small"
_SMALLEST_TYPE = r"\scriptsize\setlength{\tabcolsep}{3pt}"
# The points that a digit takes in each type, and those between two columns.
_WIDTHS = {_SMALL_TYPE: (4.7, 12), _SMALLEST_TYPE: (4.0, 6)}
_LINE_WIDTH = 345  # Of the class `article` at 10 pt, which is the narrowest in common use.
_MOST_ROWS = 30  # They leave room for a long caption.
_FLOATS_HELD_AT_ONCE = 16  # LaTeX fails if many more wait for their page.


def _span(span: Span, fold: str) -> str:
    if span.role == "formula":
        return escaping.latex_formula(span.text)
    if span.role == "command":
        return rf"\texttt{{{escaping.latex(span.text)}}}"
    if span.role == "fold":
        return fold
    return escaping.latex(span.text)


def _inline(text: Text, fold: str = " ") -> str:
    return "".join(_span(span, fold) for span in Phrase(text).spans if not span.hint)


def _heading_cell(cell: Phrase) -> str:
    if FOLD not in cell.spans:
        return _inline(cell)
    lines = _inline(cell, fold=r"\\")
    return rf"\shortstack[r]{{{lines}}}"


def _columns(table: Table) -> str:
    if _is_prose(table):
        return r"lp{0.8\linewidth}"
    return "".join("r" if is_numeric else "l" for is_numeric in table.numeric_columns())


def _is_prose(table: Table) -> bool:
    """Labels and sentences, which wrap."""
    return table.numeric_columns() == [False, False]


def _characters(cell: Phrase) -> int:
    """Of its longest line."""
    lines = "".join("\n" if span == FOLD else span.text for span in cell.spans)
    return max(map(len, lines.split("\n")))


def _fitting_type(table: Table) -> str | None:
    if _is_prose(table):
        return _SMALL_TYPE
    columns = zip(*table.phrases(DIGITS_IN_A_SENTENCE), strict=True)
    characters = [max(map(_characters, column)) for column in columns]
    for command, (digit, gap) in _WIDTHS.items():
        if digit * sum(characters) + gap * len(characters) <= _LINE_WIDTH:
            return command
    return None


def _pieces(table: Table) -> list[Table]:
    """Each fits a page. The rows are shared out evenly."""
    panels = [table]
    if table.panels and _fitting_type(table) is None:
        panels = [table.with_columns(columns) for columns in table.panels]
    pages = math.ceil(len(table.rows) / _MOST_ROWS)
    if pages < 2 or _is_prose(table):
        return panels
    length = math.ceil(len(table.rows) / pages)
    starts = range(0, len(table.rows), length)
    return [Table(panel.heading, panel.rows[i : i + length]) for panel in panels for i in starts]


def _tabular(table: Table) -> list[str]:
    heading, *rows = table.phrases(DIGITS_IN_A_SENTENCE)
    return [
        rf"\centering{_fitting_type(table) or _SMALLEST_TYPE}",
        rf"\begin{{tabular}}{{{_columns(table)}}}",
        r"\hline",
        " & ".join(map(_heading_cell, heading)) + r" \\",
        r"\hline",
        *(" & ".join(map(_inline, row)) + r" \\" for row in rows),
        r"\hline",
        r"\end{tabular}",
    ]


def _float(body: list[str], caption: str, label: str) -> list[str]:
    ending = [rf"\caption{{{caption}}}", rf"\label{{{label}}}", r"\end{table}"]
    return [r"\begin{table}[htbp]", *body, *ending]


def as_latex(document: Document) -> str:
    bodies = [_tabular(piece) for table in document.tables() for piece in _pieces(table)]
    first, *later = bodies or [[]]
    label = f"tab:{document.key}"
    caption = " ".join(map(_inline, [document.sentence, *document.notes]))
    lines = _float(first, caption, label)
    continued = rf"{_inline(document.sentence)} This continues Table~\ref{{{label}}}."
    for number, body in enumerate(later, 2):
        lines += _float(body, continued, f"{label}-{number}")
        if number % _FLOATS_HELD_AT_ONCE == 0:
            lines.append(r"\clearpage")
    return "\n".join(lines) + "\n"
