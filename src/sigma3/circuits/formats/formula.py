"""Formulas as people type them: one CNF a line, or CNFs joined by an outer OR."""

import contextlib
import itertools
import re
from collections.abc import Iterator, Sequence

from sigma3.circuits.formats.formula_parser import Parser
from sigma3.circuits.formats.formula_runs import Runs
from sigma3.circuits.formats.formula_tokens import ARITHMETIC, Token, tokens
from sigma3.circuits.formats.formula_variables import number_variables, read_declarations
from sigma3.circuits.formats.netlist import choose_output
from sigma3.circuits.formats.network import Wire
from sigma3.circuits.formats.parsed import Aside, Options, Parsed, Role
from sigma3.circuits.formats.source import Source, quoted
from sigma3.errors import InputError

MAX_NESTING = 10_000

_LEAST_FOR_RUNS = 2000  # Characters. A shorter text is read before the fast path is set up.
_RELATION_OR_DOTS = re.compile(
    r"^[^#%\n]*(?:[<>≤≥⩽⩾…⋯]|\\[gl](?:eq?(?:slant)?|t)\b|= *+[0-9]|\.\.\.|\\[cl]?dots)", re.M
)


def _statements(source: Source, runs: Runs | None, parsed: Parsed) -> Iterator[list[Token]]:
    """A line end parts formulas unless a bracket is open or an operator stands next to it."""
    statement: list[Token] = []
    depth = 0
    parted = False
    for token in tokens(source, None if runs is None else runs.take):
        if token.kind == "comment":
            parsed.asides.append(Aside(token.line, token.text, Role.COMMENT))
            continue
        if token.kind == "end":
            waiting = statement and statement[-1].kind in ("and", "or", "not", "equals", "compare")
            parted = bool(statement) and depth <= 0 and not waiting
            continue
        if parted and token.kind not in ("and", "or", "compare"):
            yield statement
            statement = []
        parted = False
        if token.kind == "open":
            depth += 1
        elif token.kind == "close":
            depth -= 1
        if depth > MAX_NESTING:
            raise source.error(token.line, f"brackets nest deeper than the limit, {MAX_NESTING:,}")
        statement.append(token)
    if statement:
        yield statement


def _products(names: Sequence[str], plus: bool, any_and: bool) -> list[str]:
    """The names that school algebra would read as several factors."""
    factors = {name: re.findall(r"[^\W\d_][0-9]*", name) for name in names}
    several = {
        name: own
        for name, own in factors.items()
        if 1 < len(own) == len({*own})
        and "".join(own) == name
        and len({*map(str.isalpha, own)}) == 1
    }
    short = [
        n
        for n, own in several.items()
        if (len(own) < 4 and n.isalpha()) or (plus and not n.isalpha()) or (plus and n.isupper())
    ]
    beside_a_factor = plus and any(len(own) == 1 for own in factors.values())
    return short if beside_a_factor or (short[1:] and not any_and) else []


def _doubts(source: Source, parsed: Parsed, operators: set[str], statements: int) -> Iterator[str]:
    """Readings that are by the rules, and yet may not be what the writer meant."""
    if re.match(r"\s*c *\n", source.text, re.I):
        yield "the line `c` is read as a CNF; a comment here starts with #"
    if statements > 1 and "and" not in operators:
        yield "each line is read as a CNF and the lines are ORed; to AND them, join them with &"
    names = parsed.names if parsed.names and parsed.n is None else ()
    products = [name for name in names if re.fullmatch(r"([^\W\d]+)[0-9]+(\1[0-9]+)+", name)]
    if "constraint" not in operators:
        products = products or _products(names, "+" in operators, "and" in operators)
    if products:
        yield (
            f"{quoted(products[0])} is read as one variable; for a product, write & between letters"
        )


def _chosen(
    parser: Parser, formulas: list[tuple[str | None, Wire]], options: Options, parsed: Parsed
) -> list[Wire]:
    """Labels such as F1 and F2 may name the CNFs of one circuit. Others name functions."""
    labels = list(parser.labels)
    source = parser.source
    numbered = len({re.sub(r"[0-9]+\]?$", "#", label) for label in labels}) == 1
    parsed.has_outputs = bool(labels)
    if labels and (options.output is not None or not numbered):
        label = labels[choose_output(source, parser.labels[labels[-1]], labels, options)]
        if stray := next((wire for own, wire in formulas if own is None), None):
            cause = f"a formula with no label could be a CNF of {quoted(label)}, or of another"
            raise source.error(parser.network.nodes[stray[0]].line, f"{cause}: give it its label")
        return [wire for own, wire in formulas if own == label]
    if labels[1:]:
        cause = f"{quoted(labels[0])}, {quoted(labels[1])} and any others are ORed"
        parsed.warnings.append(
            source.warning(
                parser.labels[labels[1]],
                f"{cause}; if each is a function of its own, choose one with --output",
            )
        )
    return [wire for _, wire in formulas]


def _suits_runs(text: str) -> bool:
    """A run of clauses could end inside a sum, or swallow a neighbour of some dots."""
    if len(text) < _LEAST_FOR_RUNS:
        return False
    suspect = any(sign in text for sign in "<>≤≥⩽⩾…⋯\\=.")  # Far faster than the search.
    return not (suspect and _RELATION_OR_DOTS.search(text))


def _formulas(parser: Parser, runs: Runs | None, parsed: Parsed) -> list[tuple[str | None, Wire]]:
    """Where arithmetic was taken for a comment, that is the likely cause of an error."""
    try:
        return [parser.formula(each) for each in _statements(parser.source, runs, parsed)]
    except InputError as error:
        arithmetic = (aside for aside in parsed.asides if ARITHMETIC.match(aside.text))
        comment = next((aside for aside in arithmetic if aside.line >= (error.line or 0)), None)
        if comment is None:
            raise
        readings = f"{quoted(comment.text)} could be a comment, or go on with the formula"
        cause = f"{readings}. As arithmetic it is not read, and without it {error.cause}"
        raise parser.source.error(comment.line, cause) from None


def read(source: Source, options: Options) -> Parsed:
    parsed = Parsed()
    parser = Parser(source)
    read_declarations(source, parsed)
    runs = parser.runs if _suits_runs(source.text) else None
    formulas = _formulas(parser, runs, parsed)
    if not formulas:
        raise source.error(1, "there is no formula, only comments")
    number_variables(parser, parsed)
    outputs = _chosen(parser, formulas, options, parsed)
    for output in outputs:
        parsed.cnfs += parser.network.flatten(output, keep_clauses=True)
    doubts = _doubts(source, parsed, parser.operators, len(outputs))
    parsed.warnings += (source.warning(1, cause) for cause in doubts)
    parsed.warnings += (source.warning(line, cause) for cause, line in parser.doubts.items())
    parsed.asides += (Aside(line, label, Role.LABEL) for label, line in parser.labels.items())
    return parsed


def is_a_piece_of_a_formula(text: str) -> bool:
    """Does this line read, by itself or with an operand before it, after it or both?"""
    for before, after in itertools.product(("", "x1 "), ("", " x1")):
        source = Source("", f"{before}{text}{after}")
        parser = Parser(source)
        with contextlib.suppress(InputError):
            return bool([*map(parser.formula, _statements(source, None, Parsed()))])
    return False
