"""A table as CSV, with every digit of its numbers."""

import csv
import io
from typing import Literal

from sigma3.numerals import digits
from sigma3.reports import escaping
from sigma3.reports.model import Cell, Table


def _field(cell: Cell) -> str:
    return digits(cell) if isinstance(cell, int) else escaping.spreadsheet(str(cell))


def as_csv(table: Table, quote_all: bool = True) -> str:
    text = io.StringIO()
    quoting: Literal[0, 1] = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    writer = csv.writer(text, lineterminator="\n", quoting=quoting)
    writer.writerows(map(_field, row) for row in (table.heading, *table.rows))
    return text.getvalue()
