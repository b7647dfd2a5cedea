"""The rows of an edge list: a few as words, to tell what the file is, or all as numbers."""

import csv
import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from sigma3 import _kernel
from sigma3.circuits.formats.parsed import variable_number
from sigma3.circuits.formats.source import Source
from sigma3.common.parameters import MAX_VARIABLES

Row = tuple[int, list[str]]
"""A line number, and the words of one edge."""

SAMPLE = 200  # So many rows tell what a file is.
UNMISTAKABLE_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"))
"""The headings of the two columns that hold an edge."""

_REMARKS = r"^(%|sep=.$)|#|//"
NO_C = re.compile(_REMARKS)
LONE_C = re.compile(_REMARKS + r"|(?<![^ ])c(?![a-z0-9])", re.I)
ANY_C = re.compile(LONE_C.pattern + "|^c", re.I)
"""What starts a comment: among named vertices, with no header, and under a header."""

_FAILED_CELL = re.compile(r"#(N/A|[A-Z]+[!?]|DIV/0!|#+(?=[,;]))")
_GROUP = re.compile(r"[{(\[]([^{}()\[\]]*)[})\]]")
_COMMENT_IN_A_TABLE = re.compile(r"\s*#(?![A-Z/0]+[!?]?[,;\t])")
_SPACED_NAME = re.compile(r"(?:[^\W\d]|[.,]) +\S|\S +[^\W\d]")
_CELL = re.compile(r'"[^"]+"|[^ ,;"]+')
_QUOTED_NAME = re.compile(r'(?<![^ ,;])"(?=[^"]*[^\W\d])[^"]*[ ,;][^"]*"(?![^ ,;])')
_MOST_WARNINGS = 100  # Of edges that repeat a vertex.


def _words(source: Source, line: int, text: str) -> list[str]:
    if '"' in text and _QUOTED_NAME.search(text):
        cells = _CELL.findall(text)
        if len(cells) > 1:  # A spreadsheet with one column puts a whole row in quotes.
            return [cell.strip('"') for cell in cells]
    text = text.replace('"', "").strip(",; ")
    if "," in text or ";" in text:
        if len({gap.strip()[:1] for gap in re.findall(r"[,; ]+", text)}) > 1:
            cause = "this line mixes separators, so it could be one edge or several"
            raise source.error(line, f"{cause}: write one edge a line, with one kind of separator")
        text = text.replace(",", " ").replace(";", " ")
    return text.split()


def _rows_in(source: Source, line: int, text: str, comments: re.Pattern[str]) -> Iterator[Row]:
    if comment := comments.search(text):
        if cell := _FAILED_CELL.match(text, comment.start()):
            raise source.error(line, f"{cell[0]} is a spreadsheet's error, not a vertex: mend it")
        text = text[: comment.start()]
    if _GROUP.search(text) and not _GROUP.sub("", text).strip(',; "'):
        yield from ((line, _words(source, line, group)) for group in _GROUP.findall(text))
    elif words := _words(source, line, text):
        yield line, words


def rows_of_words(source: Source, comments: re.Pattern[str]) -> Iterator[Row]:
    for line, text in source.lines():
        yield from _rows_in(source, line, text, comments)


def rows_of_cells(source: Source, first: int, separator: str) -> Iterator[Row]:
    """The rows of a table from this line on, with their empty cells."""
    text = source.tabbed if separator == "\t" else source.text
    for line, row in islice(enumerate(text.split("\n"), 1), first - 1, None):
        if _COMMENT_IN_A_TABLE.match(row):
            continue
        try:
            cells = next(csv.reader([row.strip(" ")], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise source.error(line, f"this is no row of a table: {error}") from None
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield line, cells


def rows_between_tabs(source: Source) -> Iterator[Row]:
    """Without empty cells, and without a comment in cells of its own."""
    for line, cells in rows_of_cells(source, 1, "\t"):
        names = takewhile(lambda cell: not NO_C.match(cell), filter(None, cells))
        if row := list(names):
            yield line, row


def has_names_between_tabs(source: Source) -> bool:
    """Does a row part two names by a tab, and have a space inside one? A heading over numbers does
    not count."""
    if not source.tabbed or not _SPACED_NAME.search(source.tabbed):
        return False
    rows = [cells for _, cells in rows_between_tabs(source)]
    body = rows[1:] or rows
    if not any(re.search(r"[^\W\d]", cell) for cells in body for cell in cells):
        return False
    names = (cell for cells in rows if len(cells) > 1 for cell in cells)
    return any(_SPACED_NAME.search(name) and not NO_C.search(name) for name in names)


def after_line(source: Source, line: int) -> Source:
    """The source with the lines up to this one left blank."""
    rest = source.text.split("\n", line)[line:]
    return Source(source.name, "\n" * line + "".join(rest))


class Rows:
    """Rows of numbers, packed as clauses are, each number plus 1."""

    def __init__(self, packed: bytes, lines: "array[int]") -> None:
        self._packed = packed
        self.lines = lines
        lengths, smallest, largest, self.repeating = _kernel.row_facts(packed, _MOST_WARNINGS)
        self.lengths = array("i", lengths)
        self.largest = largest[0] - 1
        self.has_zero = smallest[0] == 1
        self.largest_line = lines[largest[1]] if lines else 1
        self.smallest_line = lines[smallest[1]] if lines else 1

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Iterable[int]]]) -> "Rows":
        packed = array("i")
        lines = array("i")
        for line, numbers in rows:
            packed.extend([*(number + 1 for number in numbers), 0])
            lines.append(line)
        return cls(packed.tobytes(), lines)

    @classmethod
    def read(cls, source: Source, comments: re.Pattern[str]) -> "Rows":
        """Plain lines go to the kernel."""
        text = source.text.encode()
        at = 0
        line = 1
        packed = array("i")
        lines = array("i")
        while at < len(text):
            plain, their_lines, at, line = _kernel.parse_rows(text, MAX_VARIABLES, at, line)
            packed.frombytes(plain)
            lines.frombytes(their_lines)
            end = text.find(b"\n", at)
            if end < 0:
                end = len(text)
            for _, words in _rows_in(source, line, text[at:end].decode().strip(), comments):
                packed.extend(
                    [*(variable_number(source, line, w, "a vertex") + 1 for w in words), 0]
                )
                lines.append(line)
            at = end + 1
            line = line + 1
        return cls(packed.tobytes(), lines)

    def __len__(self) -> int:
        return len(self.lengths)

    def __iter__(self) -> Iterator[list[int]]:
        numbers = iter(memoryview(self._packed).cast("i"))
        for length in self.lengths:
            yield [number - 1 for number in islice(numbers, length + 1)][:-1]

    def clauses(self) -> bytes:
        """Where a vertex is 0, vertex v is variable v + 1."""
        if self.has_zero:
            return self._packed
        return _kernel.renumbered(self._packed, array("i", [0, *range(self.largest + 1)]).tobytes())
