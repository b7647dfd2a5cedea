"""A network of gates, and its flattening to OR-AND-OR. Formulas and netlists both come here.

Nothing recurses: a chain of a million inverters is no deeper a call than one.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from sigma3.circuits.formats.parsed import pack
from sigma3.circuits.formats.source import Source

MAX_FLATTENING_STEPS = 30_000_000  # Shared gates are copied, so a small netlist can swell.

Wire = tuple[int, bool]
"""A node, and whether it is taken as it is (True) or negated."""


def negated(wire: Wire) -> Wire:
    return wire[0], not wire[1]


@dataclass(slots=True)
class Node:
    """An "input" with its `variable`, or a gate. Of gates, only "AND" and "OR" can be flattened."""

    kind: str
    line: int
    label: str = ""
    operands: list[Wire] = field(default_factory=list)
    variable: int = 0


class Network:
    """Pre: the gates form no cycle."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes: list[Node] = []
        self._steps = 0

    def add(self, node: Node) -> Wire:
        self.nodes.append(node)
        return len(self.nodes) - 1, True

    def gate(self, kind: str, line: int, label: str, operands: Iterable[Wire]) -> Wire:
        return self.add(Node(kind, line, label, list(operands)))

    def _kind(self, wire: Wire) -> str:
        """What the wire computes once its negation is pushed inward."""
        kind = self.nodes[wire[0]].kind
        return kind if wire[1] else {"AND": "OR", "OR": "AND"}.get(kind, kind)

    def _operands(self, wire: Wire) -> list[Wire]:
        operands = self.nodes[wire[0]].operands
        return operands if wire[1] else [negated(operand) for operand in operands]

    def _gather(self, top: Wire, kind: str, keep_clauses: bool = False) -> list[Wire]:
        """The operands of `top` as a gate of this kind, with like gates merged into it."""
        found, seen, pending = [], set(), [top]
        while pending:
            wire = pending.pop()
            node = self.nodes[wire[0]]
            self._steps += 1
            if self._steps > MAX_FLATTENING_STEPS:
                cause = f"flattening takes more than the limit of {MAX_FLATTENING_STEPS:,} steps"
                raise self.source.error(node.line, f"{cause}: give the circuit as DIMACS")
            if node.kind not in ("input", "AND", "OR"):
                cause = f"{node.label} is a {node.kind} gate, so the circuit is not OR-AND-OR"
                raise self.source.error(node.line, f"{cause}: express it by AND, OR and NOT")
            merges = len(node.operands) == 1 or self._kind(wire) == kind
            if not merges or (keep_clauses and self._is_clause(wire)):
                found.append(wire)
            elif wire not in seen:
                seen.add(wire)
                pending += reversed(self._operands(wire))
        return found

    def _is_clause(self, wire: Wire) -> bool:
        return all(self._kind(operand) == "input" for operand in self._operands(wire))

    def _clause(self, top: Wire) -> list[int] | None:
        """None for a clause that holds the constant true."""
        wires = self._gather(top, "OR")
        gates = [self.nodes[wire[0]] for wire in wires if self._kind(wire) != "input"]
        if any(not gate.operands for gate in gates):
            return None
        if gates:
            cause = f"{gates[0].label} is an AND inside a clause, so the circuit is not OR-AND-OR"
            raise self.source.error(gates[0].line, f"{cause}: rewrite it with three levels")
        return [self.nodes[node].variable * (1 if plain else -1) for node, plain in wires]

    def flatten(self, output: Wire, keep_clauses: bool = False) -> list[bytes]:
        """The packed CNFs whose OR is `output`. An OR of literals alone is one clause.

        With `keep_clauses`, each OR of literals under the top OR is a CNF of its own.
        """
        terms = self._gather(output, "OR", keep_clauses)
        if terms and all(self._kind(term) == "input" for term in terms):
            terms = [output]
        cnfs = []
        for term in terms:
            clauses = map(self._clause, self._gather(term, "AND"))
            cnfs.append(pack(clause for clause in clauses if clause is not None))
        return cnfs
