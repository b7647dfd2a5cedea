"""A gate given by its truth table, as gates that can be flattened."""

from collections.abc import Sequence

from sigma3.circuits.formats.network import Network, Node, Wire, negated

MAX_OPERANDS = 16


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
