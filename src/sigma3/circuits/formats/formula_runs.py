"""The fast path for formulas: a run of plain clauses joined by AND is read as one operand."""

from collections import deque
from collections.abc import Callable

from sigma3 import _kernel
from sigma3.circuits.formats.formula_tokens import Dialect, Token, name_in, spellings_of


def _reader(dialect: Dialect) -> _kernel.RunReader:
    spaces = ["~"] if dialect.latex else []
    fillers = ["\\\\", "\\quad", "\\qquad"]
    if dialect.aligning:
        spaces += ["&&", "&"]
        fillers.append("&")
    ands, ors, nots = (
        sorted(spellings_of(kind) - {*spaces}, key=lambda sign: (-len(sign), sign))
        for kind in ("and", "or", "not")
    )
    return _kernel.RunReader(ands, ors, nots, fillers)


class Runs:
    """`number` gives a variable a number for the time being. `taken` has the runs, in order."""

    def __init__(self, number: Callable[[Token], int]) -> None:
        self._number = number
        self._readers = dict[Dialect, _kernel.RunReader]()
        self.taken: deque[bytes] = deque()

    def take(self, text: str, at: int, line: int, dialect: Dialect) -> int:
        counted = at

        def number(start: int, end: int) -> int:
            nonlocal line, counted
            line = line + text.count("\n", counted, start)
            counted = start
            token = name_in(text[start:end])
            return self._number(token._replace(line=line)) if token else 0

        if dialect not in self._readers:
            self._readers[dialect] = _reader(dialect)
        literals, end = self._readers[dialect].read(text, at, number)
        if literals:
            self.taken.append(literals)
        return end
