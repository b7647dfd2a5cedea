"""BENCH netlists, with the gates that Cirbo and ABC write."""

import re
from collections.abc import Iterator

from sigma3.circuits.formats.netlist import MAX_OPERANDS, SEQUENTIAL, Netlist, define_by_table
from sigma3.circuits.formats.network import negated
from sigma3.circuits.formats.parsed import Options, Parsed, names_comment, names_in_comment
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.model import Circuit

_NAME = r"[^\s(),=#]++"
_PORT = re.compile(rf"(INPUT|OUTPUT) *\( *({_NAME}) *\) *;?", re.I)
_GATE = re.compile(rf"({_NAME}) *= *(\w++) *+(?:\(([^()]*)\))? *;?")
_TABLE = re.compile(rf"({_NAME}) *= *LUT +(?:0x)?([0-9a-f]++) *\(([^()]*)\) *;?", re.I)

# Each gate as an AND or an OR of its operands: one sign for all, or one for each ("0" is unused).
_ANY_ARITY = {"AND": ("AND", "+"), "OR": ("OR", "+"), "NAND": ("OR", "-"), "NOR": ("AND", "-")}
_FIXED_ARITY = {
    **dict.fromkeys(("BUFF", "BUF", "IFF"), ("AND", "+")),
    **dict.fromkeys(("NOT", "INV"), ("AND", "-")),
    "GT": ("AND", "+-"),
    "LT": ("AND", "-+"),
    "GEQ": ("OR", "+-"),
    "LEQ": ("OR", "-+"),
    "LIFF": ("AND", "+0"),
    "RIFF": ("AND", "0+"),
    "LNOT": ("AND", "-0"),
    "RNOT": ("AND", "0-"),
}
_CONSTANTS = {"ALWAYS_TRUE": "AND", "VDD": "AND", "ALWAYS_FALSE": "OR", "GND": "OR"}


def _define(netlist: Netlist, line: int, name: str, gate: str, arguments: str) -> None:
    if gate in ("DFF", "LATCH", "DFFSR"):
        raise netlist.source.error(line, f"{quoted(name)} is a {gate}, so {SEQUENTIAL}")
    if gate in _CONSTANTS:
        netlist.define(name, line, _CONSTANTS[gate])
        return
    wires = [netlist.signal(word, line) for word in arguments.replace(",", " ").split()]
    if gate in ("AND", "OR") and wires:
        netlist.define(name, line, gate, wires)
        return
    kind, signs = _FIXED_ARITY.get(gate) or _ANY_ARITY.get(gate) or (gate, "+")
    if gate not in _FIXED_ARITY:
        signs *= max(1, len(wires))
    if len(signs) != len(wires):
        cause = f"{quoted(name)} has {len(wires)} operands, which a {quoted(gate)} gate cannot have"
        raise netlist.source.error(line, cause)
    used = [(wire, sign) for wire, sign in zip(wires, signs, strict=True) if sign != "0"]
    netlist.define(name, line, kind, [w if sign == "+" else negated(w) for w, sign in used])


def _define_table(netlist: Netlist, line: int, name: str, table: int, arguments: str) -> None:
    """ABC's `LUT`, in which the first operand is the lowest bit of the row's number."""
    wires = [netlist.signal(word, line) for word in arguments.replace(",", " ").split()]
    if len(wires) > MAX_OPERANDS or table.bit_length() > max(4, 1 << len(wires)):
        cause = (
            f"the table of {quoted(name)} must fit its operands, of which there may be "
            f"{MAX_OPERANDS}"
        )
        raise netlist.source.error(line, cause)
    rows = (1 << (1 << len(wires))) - 1  # One hexadecimal digit may be more than there are.
    define_by_table(netlist, netlist.define(name, line, "LUT"), table & rows, wires)


def read(source: Source, options: Options) -> Parsed:
    netlist = Netlist(source)
    for line, text in source.lines("#"):
        if gate := _GATE.fullmatch(text):
            _define(netlist, line, gate[1], gate[2].upper(), gate[3] or "")
        elif port := _PORT.fullmatch(text):
            (netlist.add_input if port[1].upper() == "INPUT" else netlist.add_output)(port[2], line)
        elif table := _TABLE.fullmatch(text):
            _define_table(netlist, line, table[1], int(table[2], 16), table[3])
        else:
            cause = f"{quoted(text)} is not `INPUT(a)`, `OUTPUT(a)` or `a = GATE(b, c)`"
            raise source.error(line, cause)
    parsed = netlist.parsed(options)
    comment = re.search(r"^#( *variables:.*)", source.text, re.M | re.I)
    names = comment and names_in_comment(comment[1])
    if names and parsed.names is None and len(names) == parsed.n:
        parsed.names = names
    return parsed


def _gate(name: str, kind: str, operands: list[str]) -> str:
    if not operands:
        return f"{name} = {'ALWAYS_TRUE' if kind == 'AND' else 'ALWAYS_FALSE'}()"
    # Cirbo's AND and OR take two operands or more.
    return f"{name} = {kind}({', '.join(operands * 2 if len(operands) == 1 else operands)})"


def write(circuit: Circuit) -> Iterator[str]:
    names = circuit.names or ()
    if not names or not all(re.fullmatch(r"(?a)[\w.\[\]]+", name) for name in names):
        if names:
            yield f"# {names_comment(names)}"
        names = tuple(f"x{variable}" for variable in range(1, circuit.n + 1))
    own = "g"
    while any(name.startswith(own) for name in names):
        own += "_"
    yield from (f"INPUT({name})" for name in names)
    yield f"OUTPUT({own}out)"
    negative = {-v for cnf in circuit.cnfs for clause in cnf.clauses for v in clause if v < 0}
    yield from (f"{own}not{v} = NOT({names[v - 1]})" for v in sorted(negative))
    for index, cnf in enumerate(circuit.cnfs, 1):
        gates: list[str] = []
        for clause in cnf.clauses:
            gates.append(f"{own}{index}_{len(gates) + 1}")
            literals = [names[v - 1] if v > 0 else f"{own}not{-v}" for v in clause]
            if len(literals) == 1:
                gates[-1] = literals[0]
            else:
                yield _gate(gates[-1], "OR", literals)
        # A doubled gate would be read as a doubled clause; the constant true leaves no trace.
        if len(gates) == 1:
            gates.append(f"{own}{index}_true")
            yield _gate(gates[-1], "AND", [])
        yield _gate(f"{own}{index}", "AND", gates)
    tops = [f"{own}{index}" for index in range(1, circuit.size + 1)]
    yield f"{own}out = BUFF({tops[0]})" if len(tops) == 1 else _gate(f"{own}out", "OR", tops)
