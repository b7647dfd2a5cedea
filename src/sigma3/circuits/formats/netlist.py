"""What BENCH, BLIF and PLA share: named signals, truth tables, and the choice of an output."""

from collections.abc import Sequence

from sigma3.circuits.formats.network import Network, Node, Wire, negated
from sigma3.circuits.formats.parsed import TO_A_FILE, Options, Parsed, names_unless_default
from sigma3.circuits.formats.source import Source, quoted
from sigma3.common.parameters import MAX_VARIABLES

SEQUENTIAL = "the netlist is sequential: give its combinational part alone"

_MOST_OUTPUTS_NAMED = 20
_MOST_DIGITS = 8  # Of an output's number. Python refuses to convert thousands.
MAX_OPERANDS = 16


def choose_output(source: Source, line: int, outputs: Sequence[str], options: Options) -> int:
    """The index of the wanted output. A name wins over a number, and numbers count from 1."""
    wanted = options.output
    if not outputs:
        raise source.error(line, "no output is declared: the file may be cut off. Declare one")
    if wanted is None and len(outputs) == 1:
        return 0
    if wanted in outputs:
        return outputs.index(wanted)
    if (
        wanted
        and wanted.isdecimal()
        and len(wanted) <= _MOST_DIGITS
        and 1 <= int(wanted) <= len(outputs)
    ):
        return int(wanted) - 1
    listed = ", ".join(map(quoted, outputs[:_MOST_OUTPUTS_NAMED]))
    if len(outputs) > _MOST_OUTPUTS_NAMED:
        listed += ", …"
    problem = "choose one" if wanted is None else f"none is {quoted(wanted)}: choose one"
    cause = f"there are {len(outputs)} outputs ({listed}); {problem} with --output NAME-OR-NUMBER"
    looks_like_a_file = "." in (wanted or "")
    raise source.error(line, cause + TO_A_FILE if looks_like_a_file else cause)


class Netlist(Network):
    """Signals may be used before they are defined."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._signals: dict[str, Wire] = {}
        self._inputs: list[str] = []
        self._read: set[str] = set()
        self._outputs: dict[str, int] = {}

    def signal(self, name: str, line: int) -> Wire:
        if name not in self._signals:
            self._signals[name] = self.add(Node("undefined", line, name))
        return self._signals[name]

    def operand(self, name: str, line: int) -> Wire:
        self._read.add(name)
        return self.signal(name, line)

    def define(self, name: str, line: int, kind: str, operands: Sequence[Wire] = ()) -> Node:
        node = self.nodes[self.signal(name, line)[0]]
        if node.kind != "undefined":
            cause = f"{quoted(name)} is defined here and on line {node.line}: rename one"
            raise self.source.error(line, cause)
        node.kind = kind
        node.line = line
        node.operands = list(operands)
        return node

    def add_input(self, name: str, line: int) -> None:
        self._inputs.append(name)
        if len(self._inputs) > MAX_VARIABLES:
            raise self.source.error(line, f"more inputs than the limit of {MAX_VARIABLES:,}")
        self.define(name, line, "input").variable = len(self._inputs)

    def add_output(self, name: str, line: int) -> None:
        self._outputs.setdefault(name, line)
        self.signal(name, line)

    def _refuse_cycles(self) -> None:
        """Depth first. A node is entered once, and left once all that feed it are."""
        entered = bytearray(len(self.nodes))
        left = bytearray(len(self.nodes))
        pending = list(reversed(range(len(self.nodes))))
        while pending:
            if (index := pending.pop()) < 0:
                left[~index] = True
            elif not entered[index]:
                entered[index] = True
                pending.append(~index)
                pending += [feed for feed, _ in self.nodes[index].operands if not left[feed]]
            elif not left[index]:
                cause = f"the netlist is cyclic: {self.nodes[index].label} depends on itself"
                raise self.source.error(self.nodes[index].line, f"{cause}. Break the cycle")

    def infer_ports(self) -> list[str]:
        """With none declared, an input is what no gate drives, and an output what feeds none."""
        inferred = []
        if not self._inputs:
            for name, (index, _) in self._signals.items():
                if self.nodes[index].kind == "undefined":
                    inferred.append(name)
                    self.add_input(name, self.nodes[index].line)
        if not self._outputs:
            feeding = self._read | {*self._inputs}
            for name in [name for name in self._signals if name not in feeding]:
                self.add_output(name, self.nodes[self._signals[name][0]].line)
        return inferred

    def parsed(self, options: Options) -> Parsed:
        for node in self.nodes:
            if node.kind == "undefined":
                cause = f"{quoted(node.name)} is used but never defined: the file may be cut off"
                raise self.source.error(node.line, f"{cause}. Define it, or declare it an input")
        self._refuse_cycles()
        outputs = list(self._outputs)
        chosen = choose_output(
            self.source, min(self._outputs.values(), default=1), outputs, options
        )
        cnfs = self.flatten(self._signals[outputs[chosen]])
        return Parsed(
            cnfs, len(self._inputs), 1, names_unless_default(self._inputs), has_outputs=True
        )


def _cubes(lower: int, upper: int, wires: Sequence[Wire]) -> tuple[list[list[Wire]], int]:
    """Irredundant prime cubes that cover `lower` within `upper`, and their table (Minato,
    Morreale).

    Bit x of a table is the value where bit i of x gives wire i.
    """
    half = 1 << len(wires) >> 1
    if not lower:
        return [], 0
    if upper.bit_count() == 1 << len(wires):
        return [[]], upper
    *rest, last = wires
    (lower1, lower0) = divmod(lower, 1 << half)
    (upper1, upper0) = divmod(upper, 1 << half)
    if0, table0 = _cubes(lower0 & ~upper1, upper0, rest)
    if1, table1 = _cubes(lower1 & ~upper0, upper1, rest)
    either, table = _cubes(lower0 & ~table0 | lower1 & ~table1, upper0 & upper1, rest)
    cubes = [*either, *([*cube, negated(last)] for cube in if0), *([*cube, last] for cube in if1)]
    return cubes, table0 | table | (table1 | table) << half


def define_by_table(network: Network, node: Node, table: int, wires: Sequence[Wire]) -> None:
    """Which of its two forms a gate needs depends on the level at which it stands."""
    zeros = (1 << (1 << len(wires))) - 1 - table
    ones, others = (_cubes(points, points, wires)[0] for points in (table, zeros))
    if len(ones) == 1:
        node.kind = "AND"
        node.operands = ones[0]
        return
    terms, exclusions = (
        [network.gate("AND", node.line, node.name, cube) for cube in cubes]
        for cubes in (ones, others)
    )
    node.kind = "OR"
    node.operands = terms
    if len(others) > 1:
        node.other_form = Node("AND", node.line, node.name, [*map(negated, exclusions)])
