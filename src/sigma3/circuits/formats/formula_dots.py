"""Dots between two literals, as in x1 + ... + x5, which stand for every index between."""

import re
from typing import NamedTuple

from sigma3.circuits.formats.formula_tokens import Token
from sigma3.circuits.formats.source import Source
from sigma3.parameters import MAX_VARIABLES

_INDEXED = re.compile(r"(\D+)(0|[1-9][0-9]{0,6})(\]?)")
_JOINING = ("and", "or", "comma")


class _Term(NamedTuple):
    """A literal whose name has an index, such as ~x3."""

    negations: tuple[str, ...]
    stem: str
    suffix: str
    place: int  # The index.
    start: int  # Where its tokens start.
    end: int

    def is_like(self, other: "_Term") -> bool:
        return self[:3] == other[:3]


def _term_at(statement: list[Token], at: int) -> _Term | None:
    """The term whose name is token `at`."""
    if not 0 <= at < len(statement) or statement[at].kind != "name":
        return None
    if not (name := _INDEXED.fullmatch(statement[at].text)):
        return None
    start = at
    while start and statement[start - 1].kind == "not":
        start -= 1
    negations = tuple(token.text for token in statement[start:at])
    return _Term(negations, name[1], name[3], int(name[2]), start, at + 1)


def _term_from(statement: list[Token], start: int) -> _Term | None:
    at = start
    while _kind_at(statement, at) == "not":
        at += 1
    return _term_at(statement, at)


def _kind_at(statement: list[Token], at: int) -> str:
    return statement[at].kind if 0 <= at < len(statement) else "end"


def _is_compared(statement: list[Token], at: int) -> bool:
    """Does the sum that goes on at this token end in a relation?"""
    while _kind_at(statement, at) in ("or", "not", "name", "dots"):
        at += 1
    return _kind_at(statement, at) in ("compare", "equals")


def _are_whole_terms(statement: list[Token], operator: Token, first: _Term, last: _Term) -> bool:
    """In x1 & x2 | ... | x5 & x6, the dots stand for more than literals."""
    before = _kind_at(statement, first.start - 1)
    after = _kind_at(statement, last.end)
    if after in ("prime", "open") or (operator.kind == "comma" and "or" in (before, after)):
        return False
    in_a_sum = operator.text == "+" and _is_compared(statement, last.end)
    return operator.kind == "and" or in_a_sum or "and" not in (before, after)


def _suggests_a_stride(statement: list[Token], operator: Token, first: _Term, last: _Term) -> bool:
    """As x1 + x3 + ... + x9 does."""
    gaps = []
    if _kind_at(statement, first.start - 1) == operator.kind:
        before = _term_at(statement, first.start - 2)
        if before and before.is_like(first):
            gaps.append(first.place - before.place)
    if _kind_at(statement, last.end) == operator.kind:
        after = _term_from(statement, last.end + 1)
        if after and after.is_like(last):
            gaps.append(after.place - last.place)
    return any(gap > 1 for gap in gaps)


class Dots:
    """Writes out the dots of one text, up to as many terms as there may be variables."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._room = MAX_VARIABLES

    def written_out(self, statement: list[Token]) -> list[Token]:
        if all(token.kind != "dots" for token in statement):
            return statement
        tokens: list[Token] = []
        for at, token in enumerate(statement):
            if token.kind == "dots":
                tokens[-1:] = self._between(statement, at)
            else:
                tokens.append(token)
        return tokens

    def _between(self, statement: list[Token], at: int) -> list[Token]:
        """The terms that the dots at this token stand for, each after its operator."""
        line = statement[at].line
        first = _term_at(statement, at - 2)
        last = _term_from(statement, at + 2)
        if not (first and last and first.is_like(last) and first.place < last.place):
            raise self._unclear(line)
        operator = statement[at - 1]
        if operator.kind not in _JOINING or operator.kind != statement[at + 1].kind:
            raise self._unclear(line)
        if not _are_whole_terms(statement, operator, first, last):
            raise self._unclear(line)
        if _suggests_a_stride(statement, operator, first, last):
            cause = "these dots may skip some indices, and are read only in steps of 1"
            raise self._source.error(line, f"{cause}: write the terms out")
        self._room -= last.place - first.place
        if self._room < 0:
            cause = f"the dots stand for more than the limit of {MAX_VARIABLES:,} terms"
            raise self._source.error(line, cause)
        tokens = []
        for place in range(first.place + 1, last.place):
            tokens.append(operator)
            tokens += statement[first.start : first.end - 1]
            tokens.append(Token("name", f"{first.stem}{place}{first.suffix}", line))
        return tokens

    def _unclear(self, line: int) -> Exception:
        cause = "dots are read only between two like literals, as in x1 + ... + x5"
        return self._source.error(line, f"{cause}: if a printer left something out, print it whole")
