"""The label of a formula, as in `F = …` and `MAJ(x1, x2, x3) = …`, told apart from an equation."""

import re
from typing import NamedTuple

from sigma3.circuits.formats.formula_tokens import NUMBERED, Token, name_in
from sigma3.circuits.formats.source import Source, quoted

_ARGUMENT = re.compile(
    r"""  (?P<dots> \.\.\.? | […⋯] | \\[cl]?dots[bc]? )
        | (?P<skip> [ ,;{}] | \\[a-z]+ | \\. )
        | (?P<word> \w+ (?: (?<=_)\{[^{}]*\} | (?:\[[^][]*\])+ )? )
        | .
    """,
    re.X | re.I,
)
_LAST_OF_ANY_NUMBER = re.compile(r"([^\W\d_]+)(?:_?[nm]|_?\{ *[nm](?: *- *1)? *\}|ₙ|\[n\])", re.I)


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
