"""The fast path for formulas: a run of plain clauses joined by AND is read as one operand."""

from collections import deque
from collections.abc import Callable, Collection

from sigma3 import _kernel
from sigma3.circuits.formats.formula_tokens import Dialect, Token, name_in, spellings_of


def _reader(dialect: Dialect, left_out: Collection[str]) -> _kernel.RunReader:
    spaces = ["~"] if dialect.latex else []
    fillers = ["\\\\", "\\quad", "\\qquad"]
    if dialect.aligning:
        spaces += ["&&", "&"]
        fillers.append("&")
    ands, ors, nots = (
        sorted(spellings_of(kind) - {*spaces, *left_out}, key=lambda sign: (-len(sign), sign))
        for kind in ("and", "or", "not")
    )
    return _kernel.RunReader(ands, ors, nots, fillers)


class Runs:
    """`number` gives a variable a number for the time being. `taken` has the runs, in order."""

    def __init__(self, text: str, number: Callable[[Token], int]) -> None:
        # The parser must see a word that stands beside a sign, as Python binds the two otherwise.
        self._left_out = ("and", "not") if any(sign in text for sign in "+|&*") else ()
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
            self._readers[dialect] = _reader(dialect, self._left_out)
        literals, end = self._readers[dialect].read(text, at, number)
        if literals:
            self.taken.append(literals)
        return end
