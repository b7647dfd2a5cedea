"""A document as a LaTeX table. It is a plain `tabular`, which needs no package."""

from sigma3.prose import FOLD, Phrase, Span, Text
from sigma3.reports import escaping
from sigma3.reports.model import Document, Table

# With longer numbers, or with more columns in the usual type, a table of bounds overruns the page.
_MOST_DIGITS = 9
_MOST_COLUMNS_IN_SMALL_TYPE = 6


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
    numeric = table.numeric_columns()
    if numeric == [False, False]:  # Labels and sentences, which need to wrap.
        return r"lp{0.8\linewidth}"
    return "".join("r" if is_numeric else "l" for is_numeric in numeric)


def _tabular(table: Table) -> list[str]:
    heading, *rows = table.phrases(_MOST_DIGITS)
    return [
        rf"\begin{{tabular}}{{{_columns(table)}}}",
        r"\hline",
        " & ".join(map(_heading_cell, heading)) + r" \\",
        r"\hline",
        *(" & ".join(map(_inline, row)) + r" \\" for row in rows),
        r"\hline",
        r"\end{tabular}",
    ]


def as_latex(document: Document) -> str:
    tables = document.tables()
    size = r"\small"
    if any(len(table.heading) > _MOST_COLUMNS_IN_SMALL_TYPE for table in tables):
        size = r"\scriptsize\setlength{\tabcolsep}{3pt}"
    caption = " ".join(map(_inline, [document.sentence, *document.notes]))
    lines = [r"\begin{table}[ht]", rf"\centering{size}"]
    for table in tables:
        lines += _tabular(table)
    lines += [rf"\caption{{{caption}}}", r"\end{table}"]
    return "\n".join(lines) + "\n"
