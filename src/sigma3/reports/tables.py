"""A report's sentence, table and notes as LaTeX, Markdown or CSV."""

import csv
import io
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from sigma3.numerals import brief, digits
from sigma3.reports import escaping

_USERS_TEXT = ("Witness", "Circuit")  # The labels of rows in which nothing is mathematics.


class Table(NamedTuple):
    """The first row is the heading. Integers are exact in CSV; elsewhere long ones are cut."""

    title: str
    rows: list[list[str | int]]
    notes: list[str]

    def cells(self, text: Callable[[str], str], most_digits: int = 24) -> list[list[str]]:
        return [
            [text(c if isinstance(c, str) else brief(c, most_digits)) for c in row]
            for row in self.rows
        ]

    def numeric(self) -> list[bool]:
        return [any(isinstance(c, int) for c in column) for column in zip(*self.rows, strict=True)]


def as_latex(table: Table) -> str:
    """Plain `tabular`, which needs no package."""
    cells = table.cells(str, 9)
    typeset = [
        [
            escaping.latex(cell) if row[0] in _USERS_TEXT else escaping.latex_prose(cell)
            for cell in row
        ]
        for row in cells
    ]
    columns = "".join("r" if numeric else "l" for numeric in table.numeric())
    if columns == "ll":
        columns = r"lp{0.8\linewidth}"
    else:  # A heading of several words takes two lines, so that the table fits the page.
        broken = (re.sub(r" (?=at |by )", r"\\\\", cell) for cell in typeset[0])
        typeset[0] = [rf"\shortstack[r]{{{cell}}}" if "\\\\" in cell else cell for cell in broken]
    heading, *rows = (" & ".join(row) + r" \\" for row in typeset)
    caption = escaping.latex_prose(" ".join([table.title.rstrip(".") + ".", *table.notes]))
    size = r"\scriptsize\setlength{\tabcolsep}{3pt}" if len(cells[0]) > 6 else r"\small"
    return "\n".join(
        [
            r"\begin{table}[ht]",
            r"\centering" + size,
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\hline", heading, r"\hline", *rows, r"\hline"),
            r"\end{tabular}",
            rf"\caption{{{caption}}}",
            r"\end{table}",
            "",
        ]
    )


def as_markdown(table: Table) -> str:
    heading, *rows = table.cells(escaping.markdown)
    rule = ["---:" if numeric else "---" for numeric in table.numeric()]
    lines = [f"| {' | '.join(row)} |" for row in (heading, rule, *rows)]
    notes = [f"\n{escaping.markdown(note)}" for note in table.notes]
    return "\n".join([f"**{escaping.markdown(table.title)}**", "", *lines, *notes, ""])


def as_csv(table: Table, quoting: Literal[0, 1] = csv.QUOTE_ALL) -> str:
    text = io.StringIO()
    rows = (
        [digits(c) if isinstance(c, int) else escaping.spreadsheet(c) for c in r]
        for r in table.rows
    )
    csv.writer(text, lineterminator="\n", quoting=quoting).writerows(rows)
    return text.getvalue()
