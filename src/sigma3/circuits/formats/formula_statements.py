"""What is worked out of a formula's tokens before they are parsed.

That is its label, as in `F = …`; dots, as in x1 + ... + x5, which stand for every index between;
and sums of literals that are compared with a number, such as x1 + x2 + ~x3 >= 2.
"""

import itertools
import math
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from sigma3.circuits.formats.formula_tokens import NUMBERED, RELATIONS, Token, name_in
from sigma3.circuits.formats.parsed import natural
from sigma3.circuits.formats.source import Source, quoted
from sigma3.common.parameters import MAX_VARIABLES

_ARGUMENT = re.compile(
    r"""  (?P<dots> \.\.\.? | […⋯] | \\[cl]?dots[bc]? )
        | (?P<skip> [ ,;{}] | \\[a-z]+ | \\. )
        | (?P<word> \w+ (?: (?<=_)\{[^{}]*\} | (?:\[[^][]*\])+ )? )
        | .
    """,
    re.X | re.I,
)
_LAST_OF_ANY_NUMBER = re.compile(r"([^\W\d_]+)(?:_?[nm]|_?\{ *[nm](?: *- *1)? *\}|ₙ|\[n\])", re.I)
_INDEXED = re.compile(r"(\D+)(0|[1-9][0-9]{0,6})(\]?)")
_JOINING = ("and", "or", "comma")
_OF_A_LITERAL = ("name", "not", "prime", "open", "close")


class Label(NamedTuple):
    name: Token
    arguments: list[Token]  # Variables and dots, with commas between them.
    is_open: bool  # It has arguments that it does not list, as `F` and `F(x1, …, xn)` do.


def _label_of(source: Source, name: Token, written: str) -> Label:
    tokens: list[Token] = []
    is_open = False
    for match in _ARGUMENT.finditer(written):
        if match["skip"]:
            continue
        follows_dots = bool(tokens) and tokens[-1].kind == "dots"
        if follows_dots and _LAST_OF_ANY_NUMBER.fullmatch(match[0]):
            tokens.pop()
            is_open = True
        elif match["dots"]:
            tokens.append(Token("dots", match[0], name.line))
        elif variable := name_in(match[0]):
            tokens.append(variable._replace(line=name.line))
        else:
            cause = f"{quoted(name.text)} could be a label, or a function that is not read"
            way_out = f"a label's arguments are variables, and {quoted(match[0])} is none"
            raise source.error(name.line, f"{cause}: {way_out}")
    if tokens and tokens[-1].kind == "dots":
        tokens.pop()
        is_open = True
    comma = Token("comma", ",", name.line)
    with_commas = [each for token in tokens for each in (comma, token)][1:]
    return Label(name, with_commas, is_open or not tokens)


def _refuse_a_lone_number(source: Source, label: Label, number: Token) -> None:
    """`F2 = 3` is the third variable, where all are bare numbers. `a = 1` and `n = 4` are not."""
    is_numbered = label.name.text[-1].isdigit() and not label.arguments
    if is_numbered and number.text.lstrip("0") not in ("", "1"):
        return
    cause = f"{quoted(label.name.text)} could be a label of the variable {number.text}, or equal it"
    equation = "x1 + x2 = 1" if label.arguments else "a == 1"
    ways = f"write an equation as {equation}, a variable as x1, and n in a comment: # n = 8"
    raise source.error(number.line, f"{cause}: {ways}")


def split_label(source: Source, statement: list[Token]) -> tuple[Label | None, list[Token]]:
    """The statement's label, if it has one, and the rest. `x2 = 1` and `a == 1` have none."""
    name, *rest = statement
    if name.kind != "name" or len(rest) < 2:
        return None, statement
    written = rest.pop(0).text if rest[0].kind == "arguments" else ""
    equals, *formula = rest
    if equals.kind != "equals" or not formula:
        return None, statement
    is_compared_with_a_number = formula[0].kind in ("number", "fraction") and not written
    if is_compared_with_a_number and (equals.text == "==" or NUMBERED.fullmatch(name.text)):
        return None, statement
    if equals.text == "==":
        cause = f"{quoted(name.text)} could be a label, or one side of an equation"
        ways = "a label takes a single =, and an equation of two formulas is written as clauses"
        raise source.error(name.line, f"{cause}: {ways}")
    label = _label_of(source, name, written[1:-1])
    if len(formula) == 1 and formula[0].kind == "number":
        _refuse_a_lone_number(source, label, formula[0])
    return label, formula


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


# What may stand before a bound, with what must stand after it and what the two do to it.
_AROUND_A_BOUND: dict[str, tuple[str, Callable[[Fraction], Fraction | int]]] = {
    "(": (")", Fraction),
    "⌈": ("⌉", math.ceil),
    "⌊": ("⌋", math.floor),
    r"\lceil": (r"\rceil", math.ceil),
    r"\lfloor": (r"\rfloor", math.floor),
}


class Sum(NamedTuple):
    """Each literal is a variable, and whether it is taken as it is."""

    literals: list[tuple[Token, bool]]
    relation: str
    bound: Fraction


def is_loose_not(token: Token, following: Token) -> bool:
    """Python's `not` takes in all up to the next `and` or `or`. `Not(…)` is a function."""
    return token.text == "not" or (token.text.lower() == "not" and following.kind != "open")


def _misfit(source: Source, line: int) -> Exception:
    shape = "a constraint reads x1 + x2 + ~x3 >= 2: a sum of literals, then a whole number"
    return source.error(line, f"{shape} or a fraction, with no coefficient, product or minus sign")


def _number(source: Source, token: Token) -> Fraction:
    """2, 5/2, 2.5 or LaTeX's fraction."""
    if token.kind not in ("number", "fraction"):
        raise _misfit(source, token.line)
    is_of_latex = token.text.startswith("\\")
    written = re.findall(r"(?<={) *[0-9]+|[0-9]" if is_of_latex else "[0-9]+", token.text)
    numbers = [natural(source, token.line, each.strip(), "the bound") for each in written]
    if re.search(r"\.[0-9]{3}$", token.text):
        cause = f"{quoted(token.text)} could have a decimal point, or be thousands"
        raise source.error(token.line, f"{cause}: write a whole number, or a fraction such as 5/2")
    if "." in token.text:
        return numbers[0] + Fraction(numbers[1], 10 ** len(written[1]))
    if numbers[1:] == [0]:
        raise source.error(token.line, f"{quoted(token.text)} divides by 0")
    return Fraction(*numbers)


def _bound(source: Source, relation: Token, rest: Iterator[Token]) -> Fraction:
    first = next(rest, relation)
    if first.text not in _AROUND_A_BOUND:
        return _number(source, first)
    closer, rounded = _AROUND_A_BOUND[first.text]
    number = _number(source, next(rest, relation))
    if next(rest, relation).text != closer:
        raise _misfit(source, first.line)
    return Fraction(rounded(number))


def _pop_literal(before: list[Token]) -> tuple[Token, bool] | None:
    """Takes a variable with its negations and brackets from the end."""
    at = len(before) - 1
    negations = 0
    brackets = 0
    while at >= 0 and before[at].kind in ("prime", "close"):
        if before[at].kind == "prime":
            negations += 1
        else:
            brackets += 1
        at -= 1
    if at < 0 or before[at].kind != "name":
        return None
    variable = before[at]
    while at and (before[at - 1].kind == "not" or (brackets and before[at - 1].kind == "open")):
        at -= 1
        if before[at].text == "-":  # In a sum, that would be a coefficient.
            return None
        if before[at].kind == "not":
            negations += 1
        else:
            brackets -= 1
    if brackets:
        return None
    del before[at:]
    return variable, negations % 2 == 0


def _pop_sum(before: list[Token]) -> list[tuple[Token, bool]] | None:
    literals = [_pop_literal(before)]
    bracketed = not literals[0] and bool(before) and before[-1].kind == "close"
    if bracketed:
        before.pop()
        literals = [_pop_literal(before)]
    while literals[-1] and before and before[-1].text == "+" and before[-1].kind == "or":
        before.pop()
        literals.append(_pop_literal(before))
    if bracketed and not (before and before.pop().kind == "open"):
        return None
    binds_tighter = before and (
        before[-1].kind == "not" or before[-1].text in ("", "+", "*", "·", "⋅", r"\cdot")
    )
    return None if binds_tighter or None in literals else [*filter(None, reversed(literals))]


def _take_sum(before: list[Token]) -> tuple[list[tuple[Token, bool]] | None, list[Token]]:
    """Takes a sum from the end. Returns its literals, and the tokens that it was written as."""
    start = len(before)
    while start and (before[start - 1].kind in _OF_A_LITERAL or before[start - 1].text == "+"):
        start -= 1
    candidates = before[start:]
    literals = _pop_sum(before)
    return literals, candidates[len(before) - start :]


def _follows_a_plain_operand(before: list[Token]) -> bool:
    """Some authors write `a & b = 0` for "a & b is false"."""
    return len(before) > 1 and before[-1].kind in ("and", "or") and before[-2].kind != "constraint"


def _starts_with_a_loose_not(written: list[Token]) -> bool:
    """Also inside brackets around the whole sum, but not inside those of the first literal."""
    first = [token.kind for token in itertools.takewhile(lambda each: each.text != "+", written)]
    start = first.count("open") - first.count("close")
    return len(written) > start + 1 and is_loose_not(*written[start : start + 2])


def _negates_alike(constraint: Sum) -> bool:
    """In `not x1 >= 1`, unlike `not x1 >= 0`, it does not matter what `not` negates."""
    bound = constraint.bound
    tells_0_from_1 = {
        ">=": 0 < bound <= 1,
        "<": 0 < bound <= 1,
        ">": 0 <= bound < 1,
        "<=": 0 <= bound < 1,
        "=": bound in (0, 1),
    }
    return len(constraint.literals) == 1 and tells_0_from_1[constraint.relation]


def with_sums(source: Source, statement: list[Token]) -> tuple[list[Token], Iterator[Sum]]:
    """Each comparison becomes one token of the kind "constraint": it binds tighter than AND."""
    result: list[Token] = []
    sums = []
    rest = iter(statement)
    for token in rest:
        if token.kind not in ("compare", "equals"):
            after_a_bound = bool(result) and result[-1].kind == "constraint"
            if after_a_bound and (token.text in ("+", "*") or token.kind == "prime"):
                raise _misfit(source, token.line)
            result.append(token)
            continue
        literals, written = _take_sum(result)
        if not literals or token.text == ":=":
            raise _misfit(source, token.line)
        relation = RELATIONS.get(token.text.lower(), "=")
        constraint = Sum(literals, relation, _bound(source, token, rest))
        if _starts_with_a_loose_not(written) and not _negates_alike(constraint):
            cause = "this `not` could negate the first variable, or as in Python the comparison"
            raise source.error(
                written[0].line, f"{cause}: write ~x1 + x2 < 2, or not (x1 + x2 < 2)"
            )
        if relation == "=" and constraint.bound <= 1 and _follows_a_plain_operand(result):
            cause = f"`= {constraint.bound}` could speak of the last sum, or of the whole formula"
            raise source.error(token.line, f"{cause}: put the equation in brackets")
        sums.append(constraint)
        result.append(Token("constraint", token.text, token.line))
    return result, iter(sums)
