"""Sums of literals that are compared with a number, such as x1 + x2 + ~x3 >= 2."""

from collections.abc import Iterator
from typing import NamedTuple

from sigma3.circuits.formats.formula_tokens import RELATIONS, Token
from sigma3.circuits.formats.parsed import natural
from sigma3.circuits.formats.source import Source


class Sum(NamedTuple):
    """Each literal is a variable, and whether it is taken as it is."""

    literals: list[tuple[Token, bool]]
    relation: str
    bound: int


def _misfit(source: Source, line: int) -> Exception:
    shape = "a constraint reads x1 + x2 + ~x3 >= 2: a sum of literals, then a whole number"
    return source.error(line, f"{shape}, with no coefficient, product or minus sign")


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


def _follows_a_plain_operand(before: list[Token]) -> bool:
    """Some authors write `a & b = 0` for "a & b is false"."""
    return len(before) > 1 and before[-1].kind in ("and", "or") and before[-2].kind != "constraint"


def with_sums(source: Source, statement: list[Token]) -> tuple[list[Token], Iterator[Sum]]:
    """Each comparison becomes one token of the kind "constraint": it binds tighter than AND."""
    result: list[Token] = []
    sums = []
    rest = iter(statement)
    for token in rest:
        if token.kind in ("compare", "equals"):
            literals = _pop_sum(result)
            number = next(rest, token)
            if number.kind != "number" or not literals or token.text == ":=":
                raise _misfit(source, token.line)
            bound = natural(source, number.line, number.text, "the bound")
            if token.kind == "equals" and bound <= 1 and _follows_a_plain_operand(result):
                cause = f"`= {bound}` could speak of the last sum, or of the whole formula"
                raise source.error(token.line, f"{cause}: put the equation in brackets")
            sums.append(Sum(literals, RELATIONS.get(token.text.lower(), "="), bound))
            result.append(Token("constraint", token.text, token.line))
            continue
        after_a_bound = bool(result) and result[-1].kind == "constraint"
        if after_a_bound and (token.text in ("+", "*") or token.kind == "prime"):
            raise _misfit(source, token.line)
        result.append(token)
    return result, iter(sums)
