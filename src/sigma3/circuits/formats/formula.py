"""Formulas as people type them: one CNF a line, or CNFs joined by an outer OR."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from sigma3.circuits.formats.formula_tokens import PRODUCT, Token, tokens
from sigma3.circuits.formats.network import Network, Node, Wire, negated
from sigma3.circuits.formats.parsed import (
    Options,
    Parsed,
    names_comment,
    names_in_comment,
    variable_number,
)
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.model import Circuit, Cnf
from sigma3.parameters import MAX_VARIABLES

MAX_NESTING = 10_000

_NUMBERED = re.compile(r"(?:x_?|x\[(?=.*\]$))([0-9]+)\]?", re.I)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_LATEX_TERMS_A_LINE = 3


@dataclass
class _Group:
    """What is open inside one pair of brackets: an OR of ANDs, and a pending negation."""

    opener: Token | None
    terms: list[Wire] = field(default_factory=list)
    factors: list[Wire] = field(default_factory=list)
    negate: bool = False


def _statements(source: Source) -> Iterator[list[Token]]:
    """A line end parts formulas unless a bracket is open or an operator stands next to it."""
    statement: list[Token] = []
    depth, parted = 0, False
    for token in tokens(source):
        if token.kind == "end":
            waiting = statement and statement[-1].kind in ("and", "or", "not", "equals")
            parted = bool(statement) and depth <= 0 and not waiting
            continue
        if parted and token.kind not in ("and", "or"):
            yield statement
            statement = []
        parted = False
        depth += (token.kind == "open") - (token.kind == "close")
        if depth > MAX_NESTING:
            raise source.error(token.line, f"brackets nest deeper than the limit, {MAX_NESTING:,}")
        statement.append(token)
    if statement:
        yield statement


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source, self.network = source, Network(source)
        self.variables: dict[Token, Wire] = {}  # By kind and text; the node has the line.
        self.labels: set[str] = set()

    def join(self, kind: str, wires: list[Wire], line: int) -> Wire:
        return wires[0] if len(wires) == 1 else self.network.gate(kind, line, "a term here", wires)

    def close(self, group: _Group, line: int) -> Wire:
        return self.join("OR", [*group.terms, self.join("AND", group.factors, line)], line)

    def atom(self, token: Token) -> Wire:
        if token.kind in ("true", "false"):
            return self.network.gate("AND" if token.kind == "true" else "OR", token.line, "", ())
        key = token._replace(line=0)
        if key not in self.variables:
            self.variables[key] = self.network.add(Node("input", token.line))
        return self.variables[key]

    def unexpected(self, token: Token, wanted: str) -> Exception:
        cause = f"{wanted} is needed before {quoted(token.text)}"
        return self.source.error(token.line, f"{cause}; a formula reads (x1 | x2) & (x3 | ~x4)")

    def statement(self, statement: list[Token]) -> Wire:
        if [token.kind for token in statement[:2]] == ["name", "equals"] and statement[2:]:
            self.labels.add(statement[0].text)
            statement = statement[2:]
        groups, previous = [_Group(None)], None
        for token in statement:
            group = groups[-1]
            after_operand = previous not in (None, "and", "or", "not", "open")
            previous, side_by_side = token.kind, previous == "close" and token.text == "("
            if token.kind in ("and", "or", "close", "prime", "equals"):
                if not after_operand or token.kind == "equals":
                    raise self.unexpected(token, "a variable or a name")
            elif after_operand and not side_by_side:
                raise self.unexpected(token, "an operator")
            if token.kind == "or":
                group.terms.append(self.join("AND", group.factors, token.line))
                group.factors = []
            elif token.kind == "not":
                group.negate = not group.negate
            elif token.kind == "prime":
                group.factors[-1] = negated(group.factors[-1])
            elif token.kind == "open":
                groups.append(_Group(token))
            elif token.kind != "and":
                if token.kind != "close":
                    wire = self.atom(token)
                elif group.opener and _CLOSERS[group.opener.text] == token.text:
                    wire = self.close(groups.pop(), token.line)
                else:
                    raise self.unexpected(token, "a matching bracket")
                groups[-1].factors.append(negated(wire) if groups[-1].negate else wire)
                groups[-1].negate = False
        if opener := groups[-1].opener:
            cause = f"this {quoted(opener.text)} is never closed: the file may be cut off"
            raise self.source.error(opener.line, cause)
        if previous in ("and", "or", "not"):
            cause = "the formula ends with an operator: the file may be cut off"
            raise self.source.error(statement[-1].line, cause)
        return self.close(groups[0], statement[-1].line)

    def number_variables(self, parsed: Parsed) -> None:
        """x7 and a bare 7 are variable 7. Any other names are numbered in their natural order."""
        nodes = {token: self.network.nodes[wire[0]] for token, wire in self.variables.items()}
        bare = all(token.kind == "number" for token in nodes)
        for token, node in nodes.items():
            if token.text in self.labels:
                cause = f"{quoted(token.text)} names a formula and is used as a variable"
                raise self.source.error(node.line, f"{cause}: write the formula out in its place")
            if token.kind == "number" and not (bare and token.text.strip("0")):
                cause = f"{quoted(token.text)} could be a constant or a variable"
                raise self.source.error(node.line, f"{cause}: write true, false, or x1, x2, …")
        matches = [_NUMBERED.fullmatch("x" * bare + token.text) for token in nodes]
        named = parsed.names and {token.text for token in nodes} <= set(parsed.names)
        if named or not all(matches):
            self.number_by_name(parsed, {token.text: node for token, node in nodes.items()})
            return
        for match, node in zip(filter(None, matches), nodes.values(), strict=True):
            node.variable = variable_number(self.source, node.line, match[1], "a variable")
        shift = any(node.variable == 0 for node in nodes.values())
        for node in nodes.values():
            node.variable += shift
            parsed.saw(node.variable, node.line)
        if shift and parsed.names:
            raise self.source.error(parsed.line, "x0 is not in this list of variables: add it")
        if shift:
            parsed.names = tuple(f"x{i}" for i in range(max(parsed.largest, parsed.n or 0)))

    def number_by_name(self, parsed: Parsed, nodes: dict[str, Node]) -> None:
        declared = parsed.names is not None
        parsed.names = parsed.names or tuple(sorted(nodes, key=_natural_order))
        number = {name: variable for variable, name in enumerate(parsed.names, 1)}
        spellings: dict[str, str] = {}
        for name, node in nodes.items():
            if name not in number:
                cause = f"{quoted(name)} is not in the list of variables: add it there"
                raise self.source.error(node.line, cause)
            twin = spellings.setdefault(name.casefold().replace("_", ""), name)
            if twin != name and not declared:
                cause = f"{quoted(twin)} and {quoted(name)} could be one variable or two"
                raise self.source.error(node.line, f"{cause}: spell them alike, or more apart")
            node.variable = number[name]
            parsed.saw(node.variable, node.line)
        if parsed.largest > MAX_VARIABLES:
            raise self.source.error(1, f"more variables than the limit of {MAX_VARIABLES:,}")
        indexed = sum(bool(_NUMBERED.fullmatch(name)) for name in nodes)
        if not declared and 2 * indexed > len(nodes):
            odd = next(name for name in nodes if not _NUMBERED.fullmatch(name))
            cause = f"{quoted(odd)} is read as one more variable beside the numbered ones"
            parsed.warnings.append(self.source.warning(nodes[odd].line, cause))


def _natural_order(name: str) -> list[tuple[int, str]]:
    pieces = re.split(r"([0-9]+)", name.casefold())
    return [(len(piece) * (index % 2), piece) for index, piece in enumerate(pieces)]


def _read_declarations(source: Source, parsed: Parsed) -> None:
    line, counted = 1, 0
    for match in re.finditer(
        r"^ *+[#%] *+(?:n *= *([0-9]+) *$|(variables:.*))", source.text, re.M | re.I
    ):
        line, counted = line + source.text.count("\n", counted, match.start()), match.start()
        names = names_in_comment(match[2]) if match[2] else None
        if not (names or match[1]):
            continue
        n = len(names) if names else variable_number(source, line, match[1], "n")
        if parsed.n not in (None, n) or (names and parsed.names not in (None, names)):
            raise source.error(line, f"this disagrees with line {parsed.line} on the variables")
        parsed.n, parsed.line, parsed.names = n, line, names or parsed.names


def _doubts(source: Source, parsed: Parsed, statements: int) -> Iterator[str]:
    """Readings that are by the rules, and yet may not be what the writer meant."""
    if re.match(r"\s*c *\n", source.text, re.I):
        yield "the line `c` is read as a CNF; a comment here starts with #"
    if any(token.kind == "and" for token in tokens(source)):
        return
    if statements > 1:
        yield "each line is read as a CNF and the lines are ORed; to AND them, join them with &"
    short = [name for name in parsed.names or () if name.isalpha() and 1 < len(name) < 4]
    if short[1:] and parsed.n is None:
        yield f"{quoted(short[0])} is read as one variable; for a product, write & between letters"


def read(source: Source, options: Options) -> Parsed:
    parsed, parser = Parsed(), _Parser(source)
    _read_declarations(source, parsed)
    outputs = [parser.statement(statement) for statement in _statements(source)]
    if not outputs:
        raise source.error(1, "there is no formula, only comments")
    parser.number_variables(parsed)
    for output in outputs:
        parsed.cnfs += parser.network.flatten(output, keep_clauses=True)
    parsed.warnings += (source.warning(1, cause) for cause in _doubts(source, parsed, len(outputs)))
    return parsed


def _clauses(cnf: Cnf, literal: Callable[[int], str], either: str, false: str) -> list[str]:
    return [f"({either.join(map(literal, clause)) or false})" for clause in cnf.clauses]


def _free_stem(circuit: Circuit, stem: str = "x") -> str:
    """Leading zeros keep a variable's number from being taken for another's name."""
    while any(re.fullmatch(f"{stem}[1-9][0-9]*", name) for name in circuit.names or ()):
        stem += "0"
    return stem


def write(circuit: Circuit) -> Iterator[str]:
    names = circuit.names or ()
    yield f"# {names_comment(names)}" if names else f"# n = {circuit.n}"
    # Where one name would not read back, all go by number and the comment alone has the names.
    plain = all(re.fullmatch(r"(?a)[a-zA-Z]\w*", n) and not PRODUCT.fullmatch(n) for n in names)
    if not plain or {"and", "or", "not", "true", "false"} & {name.lower() for name in names}:
        names = ()
    stem = "x" if names else _free_stem(circuit)

    def literal(value: int) -> str:
        variable = abs(value)
        return "~" * (value < 0) + (names[variable - 1] if names else f"{stem}{variable}")

    for cnf in circuit.cnfs:
        yield " & ".join(_clauses(cnf, literal, " | ", "false")) or "true"
    if not circuit.cnfs:
        yield "false"


def write_latex(circuit: Circuit) -> Iterator[str]:
    """An `align*` block. Variables go by number, so that no name is ever read as LaTeX."""
    yield f"% {names_comment(circuit.names)}" if circuit.names else f"% n = {circuit.n}"
    yield r"\begin{align*}"
    zeros = _free_stem(circuit, "x_").removeprefix("x_")

    def literal(value: int) -> str:
        return "\\neg " * (value < 0) + f"x_{{{zeros}{abs(value)}}}"

    rows = []
    for index, cnf in enumerate(circuit.cnfs):
        clauses = _clauses(cnf, literal, r" \vee ", r"\bot") or [r"\top"]
        for start in range(0, len(clauses), _LATEX_TERMS_A_LINE):
            end = start + _LATEX_TERMS_A_LINE
            lead = r"&\quad \wedge " if start else r"\vee{} " * bool(index) + r"&\bigl["
            rows.append(
                lead + r" \wedge ".join(clauses[start:end]) + r"\bigr]" * (not clauses[end:])
            )
    yield from (row + r" \\" for row in rows[:-1])
    yield rows[-1] if rows else r"\bot"
    yield r"\end{align*}"
