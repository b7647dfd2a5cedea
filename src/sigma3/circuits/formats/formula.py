"""Formulas as people type them: one CNF a line, or CNFs joined by an outer OR."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sigma3.circuits.formats.formula_runs import Runs
from sigma3.circuits.formats.formula_sums import Sum, with_sums
from sigma3.circuits.formats.formula_tokens import CALLS, OPERAND_ENDS, Token, tokens
from sigma3.circuits.formats.netlist import choose_output
from sigma3.circuits.formats.network import Network, Node, Wire, negated
from sigma3.circuits.formats.parsed import (
    Options,
    Parsed,
    names_in_comment,
    natural,
    variable_number,
)
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.objects import natural_order
from sigma3.parameters import MAX_VARIABLES

MAX_NESTING = 10_000

_NUMBERED = re.compile(r"(?:x_?|x\[(?=.*\]$))([0-9]+)\]?", re.I)
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_LEAST_FOR_RUNS = 2000  # Characters. A shorter text is read before the fast path is set up.


@dataclass
class _Group:
    """What is open inside one pair of brackets: an OR of ANDs, and a pending negation."""

    opener: Token | None
    terms: list[Wire] = field(default_factory=list)
    factors: list[Wire] = field(default_factory=list)
    negate: bool = False
    call: Token | None = None
    arguments: list[Wire] = field(default_factory=list)
    bound: int | None = None  # The first argument of atleast and atmost.


def _statements(source: Source, runs: Runs | None) -> Iterator[list[Token]]:
    """A line end parts formulas unless a bracket is open or an operator stands next to it."""
    statement: list[Token] = []
    depth, parted = 0, False
    for token in tokens(source, None if runs is None else runs.take):
        if token.kind == "end":
            waiting = statement and statement[-1].kind in ("and", "or", "not", "equals", "compare")
            parted = bool(statement) and depth <= 0 and not waiting
            continue
        if parted and token.kind not in ("and", "or", "compare"):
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
        self.labels: dict[str, int] = {}  # Each with its first line.
        self.operators: set[str] = set()  # "and" if there is any, and each spelling of OR.
        self.runs = Runs(lambda token: self.atom(token)[0] + 1)

    def join(self, kind: str, wires: list[Wire], line: int) -> Wire:
        return wires[0] if len(wires) == 1 else self.network.gate(kind, line, "", wires)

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

    def missing_operator(self, token: Token) -> Exception:
        cause = f"an operator is needed before {quoted(token.text)}"
        return self.source.error(
            token.line,
            f"{cause}: a product needs & between its factors, so A'BC is written A' & B & C",
        )

    def operand(self, token: Token, groups: list[_Group], sums: Iterator[Sum]) -> Wire:
        if token.kind == "run":
            self.operators.add("and")
            return self.network.add(Node("AND", token.line, run=self.runs.taken.popleft()))
        if token.kind == "constraint":
            literals, relation, bound = next(sums)
            wires = [(self.atom(variable)[0], plain) for variable, plain in literals]
            return self.constraint(token.line, wires, relation, bound)
        if token.kind != "close":
            return self.atom(token)
        if not (opener := groups[-1].opener) or _CLOSERS[opener.text] != token.text:
            raise self.unexpected(token, "a matching bracket")
        group = groups.pop()
        return self.called(group, group.call) if group.call else self.close(group, token.line)

    def constraint(self, line: int, wires: list[Wire], relation: str, bound: int) -> Wire:
        if any(self.network.nodes[node].kind != "input" for node, _ in wires):
            raise self.source.error(
                line, "atleast and atmost take a number, and then only literals"
            )
        self.operators.add("constraint")
        need = bound + (relation in (">", "<="))  # At most b is: not at least b + 1.
        node, _ = self.network.add(Node("ATLEAST", line, operands=wires, need=need))
        return node, relation[0] == ">"

    def end_argument(self, group: _Group, line: int) -> None:
        if group.factors:
            group.arguments.append(self.close(group, line))
        group.terms, group.factors = [], []

    def called(self, group: _Group, call: Token) -> Wire:
        self.end_argument(group, call.line)
        meaning = CALLS[call.text.lower()]
        if meaning in ("and", "or"):
            self.operators.add(meaning)
            return self.join(meaning.upper(), group.arguments, call.line)
        if group.bound is None:
            raise self.source.error(
                call.line, f"the number comes first, as in {call.text}(2, a, b, c)"
            )
        return self.constraint(call.line, group.arguments, meaning, group.bound)

    def statement(self, statement: list[Token]) -> tuple[str | None, Wire]:
        """The formula's label, if it has one, and its value."""
        if len(statement) == 1 and statement[0].kind == "run":
            return None, self.operand(statement[0], [], iter(()))
        label = None
        if [token.kind for token in statement[:2]] == ["name", "equals"] and statement[2:]:
            label, statement = statement[0].text, statement[2:]
            self.labels.setdefault(label, statement[0].line)
        statement, sums = with_sums(self.source, statement)
        groups, last = [_Group(None)], Token("or", "", 0)
        for token in statement:
            group, previous, last = groups[-1], last, token
            after_operand = previous.kind in OPERAND_ENDS
            side_by_side = (
                token.text[:1] == "("
                and token.kind != "name"
                and (
                    previous.kind == "close"
                    or (previous.kind == "run" and previous.text[-1] == ")")
                )
            )
            no_arguments = (
                token.kind == "close" and group.call and previous.kind in ("open", "comma")
            )
            if token.kind == "equals":
                raise self.source.error(
                    token.line, "= follows only a label: to fix a sum, join a >= and a <= by &"
                )
            if token.kind in ("and", "or", "close", "prime", "comma"):
                if not (after_operand or no_arguments):
                    raise self.unexpected(token, "a variable or a name")
            elif after_operand and not side_by_side:
                raise self.missing_operator(token)
            elif after_operand:
                self.operators.add("and")
            if (
                group.call
                and previous.kind == "open"
                and token.kind == "number"
                and CALLS[group.call.text.lower()][0] in "<>"
            ):
                group.bound = natural(self.source, token.line, token.text, "the bound")
            elif (
                group.bound is not None
                and not (group.factors or group.arguments)
                and previous.kind == "number"
                and token.kind not in ("comma", "close")
            ):
                raise self.unexpected(token, "a comma")
            elif token.kind == "or":
                self.operators.add(token.text)
                group.terms.append(self.join("AND", group.factors, token.line))
                group.factors = []
            elif token.kind == "and":
                self.operators.add("and")
            elif token.kind == "not":
                group.negate = not group.negate
            elif token.kind == "prime":
                group.factors[-1] = negated(group.factors[-1])
            elif token.kind == "comma":
                self.end_argument(group, token.line)
            elif token.kind == "open":
                groups.append(_Group(token, call=previous if previous.kind == "call" else None))
            elif token.kind != "call":
                wire = self.operand(token, groups, sums)
                groups[-1].factors.append(negated(wire) if groups[-1].negate else wire)
                groups[-1].negate = False
        if opener := groups[-1].opener:
            cause = f"this {quoted(opener.text)} is never closed: the file may be cut off"
            raise self.source.error(opener.line, cause)
        if last.kind not in OPERAND_ENDS:
            cause = "the formula ends with an operator: the file may be cut off"
            raise self.source.error(statement[-1].line, cause)
        return label, self.close(groups[0], statement[-1].line)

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
        parsed.names = parsed.names or tuple(sorted(nodes, key=natural_order))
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


def _read_declarations(source: Source, parsed: Parsed) -> None:
    line, counted, last = 1, 0, max(source.text.rfind("#"), source.text.rfind("%"))
    head = source.text[: source.text.find("\n", max(0, last)) % (len(source.text) + 1)]
    for match in re.finditer(r"^ *+[#%] *+(?:n *= *([0-9]+) *$|(variables:.*))", head, re.M | re.I):
        line, counted = line + source.text.count("\n", counted, match.start()), match.start()
        names = names_in_comment(match[2]) if match[2] else None
        if not (names or match[1]):
            continue
        n = len(names) if names else variable_number(source, line, match[1], "n")
        if parsed.n not in (None, n) or (names and parsed.names not in (None, names)):
            raise source.error(line, f"this disagrees with line {parsed.line} on the variables")
        parsed.n, parsed.line, parsed.names = n, line, names or parsed.names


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
    parser: _Parser, formulas: list[tuple[str | None, Wire]], options: Options, parsed: Parsed
) -> list[Wire]:
    """Labels such as F1 and F2 may name the CNFs of one circuit. Others name functions."""
    labels, source = list(parser.labels), parser.source
    numbered = len({re.sub(r"[0-9]+\]?$", "#", label) for label in labels}) == 1
    parsed.has_outputs = bool(labels)
    if labels and (options.output is not None or not numbered):
        label = labels[choose_output(source, parser.labels[labels[-1]], labels, options)]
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


def _compares(text: str) -> bool:
    signs = r"[<>≤≥⩽⩾]|\\[gl](?:eq?(?:slant)?|t)\b"
    return any(sign in text for sign in "<>≤≥⩽⩾\\") and bool(
        re.search(rf"(?m)^[^#%\n]*(?:{signs})", text)
    )


def read(source: Source, options: Options) -> Parsed:
    parsed, parser = Parsed(), _Parser(source)
    _read_declarations(source, parsed)
    # A run could end inside a sum, so a text with comparisons has none.
    runs = (
        parser.runs if len(source.text) >= _LEAST_FOR_RUNS and not _compares(source.text) else None
    )
    formulas = [parser.statement(statement) for statement in _statements(source, runs)]
    if not formulas:
        raise source.error(1, "there is no formula, only comments")
    parser.number_variables(parsed)
    outputs = _chosen(parser, formulas, options, parsed)
    for output in outputs:
        parsed.cnfs += parser.network.flatten(output, keep_clauses=True)
    doubts = _doubts(source, parsed, parser.operators, len(outputs))
    parsed.warnings += (source.warning(1, cause) for cause in doubts)
    return parsed
