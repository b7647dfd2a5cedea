"""One formula's tokens, as gates of a network.

The parser alternates between two jobs: it reads an operand, with the negations and opening brackets
before it, and then what follows an operand, up to the next operator. Open brackets are kept on a
stack, so that deep nesting needs no recursion.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from sigma3.circuits.formats.formula_dots import Dots
from sigma3.circuits.formats.formula_runs import Runs
from sigma3.circuits.formats.formula_sums import Sum, with_sums
from sigma3.circuits.formats.formula_tokens import CALLS, NUMBERED, OPERAND_ENDS, Token
from sigma3.circuits.formats.network import Network, Node, Wire, negated
from sigma3.circuits.formats.parsed import natural
from sigma3.circuits.formats.source import Source, quoted

_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_FOLLOW_AN_OPERAND = ("and", "or", "close", "prime", "comma")


@dataclass
class _Group:
    """What is open inside one pair of brackets: an OR of ANDs, and a pending negation."""

    opener: Token | None
    terms: list[Wire] = field(default_factory=list)
    factors: list[Wire] = field(default_factory=list)
    negate: bool = False
    call: Token | None = None  # The function whose brackets these are.
    arguments: list[Wire] = field(default_factory=list)
    bound: int | None = None  # The first argument of atleast, atmost and exactly.

    @property
    def between_arguments(self) -> bool:
        return not (self.terms or self.factors or self.negate)

    def add_factor(self, wire: Wire) -> None:
        self.factors.append(negated(wire) if self.negate else wire)
        self.negate = False


def _has_label(statement: list[Token]) -> bool:
    """`F = …` has one, and `x2 = 1` is an equation."""
    if len(statement) < 3 or (statement[0].kind, statement[1].kind) != ("name", "equals"):
        return False
    return not (NUMBERED.fullmatch(statement[0].text) and statement[2].kind == "number")


class Parser:
    """Reads the formulas of one text into one network."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.network = Network(source)
        self.variables: dict[Token, Wire] = {}  # By kind and text; the node has the line.
        self.labels: dict[str, int] = {}  # Each with its first line.
        self.operators: set[str] = set()  # "and" if there is any, and each spelling of OR.
        self.runs = Runs(lambda token: self._atom(token)[0] + 1)
        self._dots = Dots(source)
        self._tokens: deque[Token] = deque()
        self._sums: Iterator[Sum] = iter(())
        self._groups: list[_Group] = []

    def formula(self, statement: list[Token]) -> tuple[str | None, Wire]:
        """The formula's label, if it has one, and its value."""
        if len(statement) == 1 and statement[0].kind == "run":
            return None, self._value_of(statement[0])
        label = None
        if _has_label(statement):
            label = statement[0].text
            statement = statement[2:]
            self.labels.setdefault(label, statement[0].line)
        statement, self._sums = with_sums(self.source, self._dots.written_out(statement))
        self._tokens = deque(statement)
        self._groups = [_Group(None)]
        complete = False
        while self._tokens:
            last = self._read_operand()
            complete = last is not None and not self._read_to_an_operator(last)
        if opener := self._groups[-1].opener:
            cause = f"this {quoted(opener.text)} is never closed: the file may be cut off"
            raise self.source.error(opener.line, cause)
        if not complete:
            cause = "the formula ends with an operator: the file may be cut off"
            raise self.source.error(statement[-1].line, cause)
        return label, self._value_in(self._groups[0], statement[-1].line)

    def _read_operand(self) -> Token | None:
        """Returns the operand's last token, or None if the tokens end before it."""
        while self._tokens:
            token = self._tokens.popleft()
            group = self._groups[-1]
            if token.kind == "not":
                group.negate = not group.negate
            elif token.kind == "open":
                self._groups.append(_Group(token))
            elif token.kind == "call":
                self._open_call(token)
            elif token.kind == "close" and self._may_end_empty():
                self._close(token)
                return token
            elif token.kind in OPERAND_ENDS and token.kind not in _FOLLOW_AN_OPERAND:
                group.add_factor(self._value_of(token))
                return token
            else:
                raise self._unexpected(token, "a variable or a name")
        return None

    def _read_to_an_operator(self, last: Token) -> bool:
        """Reads on from an operand that ends in `last`. Returns whether another must follow."""
        while self._tokens:
            if self._stands_side_by_side(last, self._tokens[0]):
                self.operators.add("and")
                return True
            last = self._tokens.popleft()
            group = self._groups[-1]
            if last.kind == "prime":
                group.factors[-1] = negated(group.factors[-1])
            elif last.kind == "close":
                self._close(last)
            else:
                self._apply_operator(last, group)
                return True
        return False

    @staticmethod
    def _stands_side_by_side(last: Token, following: Token) -> bool:
        """(a | b)(c | d) is an AND. A run of clauses has its first and last sign as its text."""
        closed = last.kind == "close" or (last.kind == "run" and last.text.endswith(")"))
        return closed and following.kind != "name" and following.text.startswith("(")

    def _apply_operator(self, token: Token, group: _Group) -> None:
        if token.kind == "and":
            self.operators.add("and")
        elif token.kind == "or":
            self.operators.add(token.text)
            group.terms.append(self._join("AND", group.factors, token.line))
            group.factors = []
        elif token.kind == "comma":
            self._end_argument(group, token.line)
        else:
            cause = f"an operator is needed before {quoted(token.text)}"
            way_out = "a product needs & between its factors, so A'BC is written A' & B & C"
            raise self.source.error(token.line, f"{cause}: {way_out}")

    def _open_call(self, call: Token) -> None:
        """Pre: the function's bracket is the next token."""
        group = _Group(self._tokens.popleft(), call=call)
        self._groups.append(group)
        counts = CALLS[call.text.lower()] not in ("and", "or")
        if not (counts and self._next_is("number")):
            return
        number = self._tokens.popleft()
        group.bound = natural(self.source, number.line, number.text, "the bound")
        if self._next_is("comma"):
            self._tokens.popleft()
        elif self._tokens and not self._next_is("close"):
            raise self._unexpected(self._tokens[0], "a comma")

    def _next_is(self, kind: str) -> bool:
        return bool(self._tokens) and self._tokens[0].kind == kind

    def _in_a_list(self) -> bool:
        """Is the open bracket that of `And([…])`, a list in place of a function's arguments?"""
        opener = self._groups[-1].opener
        if opener is None or opener.text != "[":
            return False
        outer = self._groups[-2]
        return outer.call is not None and outer.between_arguments

    def _may_end_empty(self) -> bool:
        """Arguments may be none, or end with a comma."""
        group = self._groups[-1]
        return group.between_arguments and (group.call is not None or self._in_a_list())

    def _close(self, closer: Token) -> None:
        group = self._groups[-1]
        if not group.opener or _CLOSERS[group.opener.text] != closer.text:
            raise self._unexpected(closer, "a matching bracket")
        # With one item, a list means the same as brackets around it.
        is_list = self._in_a_list() and bool(group.arguments or not group.factors)
        self._groups.pop()
        outer = self._groups[-1]
        if group.call:
            outer.add_factor(self._called(group, group.call))
        elif not is_list:
            outer.add_factor(self._value_in(group, closer.line))
        elif outer.arguments or (self._tokens and not self._next_is("close")):
            raise self.source.error(closer.line, "a function takes one list, or else no list")
        else:
            self._end_argument(group, closer.line)
            outer.arguments = group.arguments

    def _end_argument(self, group: _Group, line: int) -> None:
        if group.factors:
            group.arguments.append(self._value_in(group, line))
        group.terms = []
        group.factors = []

    def _called(self, group: _Group, call: Token) -> Wire:
        self._end_argument(group, call.line)
        meaning = CALLS[call.text.lower()]
        if meaning in ("and", "or"):
            self.operators.add(meaning)
            return self._join(meaning.upper(), group.arguments, call.line)
        if group.bound is None:
            cause = f"the number comes first, as in {call.text}(2, a, b, c)"
            raise self.source.error(call.line, cause)
        if any(self.network.nodes[node].kind != "input" for node, _ in group.arguments):
            cause = f"{call.text} takes a number, and then only literals"
            raise self.source.error(call.line, cause)
        return self._constraint(call.line, group.arguments, meaning, group.bound)

    def _constraint(self, line: int, literals: list[Wire], relation: str, bound: int) -> Wire:
        """The number of true literals stands in this relation to the bound."""
        self.operators.add("constraint")
        if relation == "=":
            both = [self._constraint(line, literals, half, bound) for half in (">=", "<=")]
            return self._join("AND", both, line)
        need = bound + 1 if relation in (">", "<=") else bound
        at_least = self.network.add(Node("ATLEAST", line, operands=literals, need=need))
        return at_least if relation in (">", ">=") else negated(at_least)

    def _value_of(self, token: Token) -> Wire:
        if token.kind == "run":
            self.operators.add("and")
            return self.network.add(Node("AND", token.line, run=self.runs.taken.popleft()))
        if token.kind == "constraint":
            literals, relation, bound = next(self._sums)
            wires = [(self._atom(variable)[0], plain) for variable, plain in literals]
            return self._constraint(token.line, wires, relation, bound)
        return self._atom(token)

    def _atom(self, token: Token) -> Wire:
        if token.kind in ("true", "false"):
            return self.network.gate("AND" if token.kind == "true" else "OR", token.line, "", ())
        key = token._replace(line=0)
        if key not in self.variables:
            self.variables[key] = self.network.add(Node("input", token.line))
        return self.variables[key]

    def _value_in(self, group: _Group, line: int) -> Wire:
        return self._join("OR", [*group.terms, self._join("AND", group.factors, line)], line)

    def _join(self, kind: str, wires: list[Wire], line: int) -> Wire:
        return wires[0] if len(wires) == 1 else self.network.gate(kind, line, "", wires)

    def _unexpected(self, token: Token, wanted: str) -> Exception:
        cause = f"{wanted} is needed before {quoted(token.text)}"
        return self.source.error(token.line, f"{cause}; a formula reads (x1 | x2) & (x3 | ~x4)")
