"""A report's sentence, table and notes as LaTeX, Markdown or CSV."""

import csv
import io
from collections.abc import Callable
from typing import NamedTuple

from sigma3.numerals import brief, digits
from sigma3.reports import escaping


class Table(NamedTuple):
    """The first row is the heading. Integers are exact in CSV; elsewhere long ones are cut."""

    title: str
    rows: list[list[str | int]]
    notes: list[str]

    def cells(self, text: Callable[[str], str]) -> list[list[str]]:
        return [[text(c if isinstance(c, str) else brief(c)) for c in row] for row in self.rows]

    def numeric(self) -> list[bool]:
        return [any(isinstance(c, int) for c in column) for column in zip(*self.rows, strict=True)]


def as_latex(table: Table) -> str:
    """Plain `tabular`, which needs no package."""
    heading, *rows = (" & ".join(row) + r" \\" for row in table.cells(escaping.latex))
    columns = "".join("r" if numeric else "l" for numeric in table.numeric())
    if columns == "ll":
        columns = r"lp{0.75\linewidth}"
    caption = escaping.latex(" ".join([table.title.rstrip(".") + ".", *table.notes]))
    size = r"\scriptsize\setlength{\tabcolsep}{3pt}" if len(heading.split(" & ")) > 6 else r"\small"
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


def as_csv(table: Table) -> str:
    text = io.StringIO()
    rows = (
        [digits(c) if isinstance(c, int) else escaping.spreadsheet(c) for c in r]
        for r in table.rows
    )
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()
