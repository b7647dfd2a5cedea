"""Sums of literals that are compared with a number, such as x1 + x2 + ~x3 >= 2."""

import itertools
import math
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from sigma3.circuits.formats.formula_tokens import RELATIONS, Token
from sigma3.circuits.formats.parsed import natural
from sigma3.circuits.formats.source import Source, quoted

_OF_A_LITERAL = ("name", "not", "prime", "open", "close")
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
