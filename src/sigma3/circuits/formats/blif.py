"""BLIF netlists: one combinational model of `.names` tables."""

from collections.abc import Iterator

from sigma3.circuits.formats.netlist import SEQUENTIAL, Netlist
from sigma3.circuits.formats.network import negated
from sigma3.circuits.formats.parsed import LENIENT, Options, Parsed
from sigma3.circuits.formats.source import Source, quoted

_Statement = tuple[int, list[str]]

# Timing and layout, which do not bear on the function.
_HARMLESS = (".area", ".delay", ".wire", ".default_", ".input_", ".output_", ".max_input_load")
_ANNOTATIONS = (".attr", ".cname", ".param", ".cycle", ".clock_event")


def _statements(source: Source) -> Iterator[_Statement]:
    start, words = 0, list[str]()
    for line, text in source.lines("#"):
        start = start or line
        words += text.removesuffix("\\").split()
        if not text.endswith("\\"):
            yield start, words
            start, words = 0, []
    if words:
        yield start, words


def _define_table(netlist: Netlist, table: list[_Statement]) -> None:
    (line, (*inputs, name)), *rows = table
    wires = [netlist.operand(signal, line) for signal in inputs]
    cubes, values = [], set()
    for at, words in rows:
        pattern, value = "".join(words[:-1]), words[-1]
        if len(pattern) != len(wires) or pattern.strip("01-") or value not in ("0", "1"):
            cause = f"a row of this table has {len(wires)} of 0, 1 and -, then a space and 0 or 1"
            raise netlist.source.error(at, f"{cause}, not {quoted(' '.join(words))}")
        values.add(value)
        if len(values) > 1:
            raise netlist.source.error(at, "a table lists its 1s or its 0s, not both")
        marked = zip(wires, pattern, strict=True)
        operands = [wire if mark == "1" else negated(wire) for wire, mark in marked if mark != "-"]
        cubes.append(netlist.gate("AND", at, name, operands))
    if values == {"0"}:
        netlist.define(name, line, "AND", [negated(cube) for cube in cubes])
    else:
        netlist.define(name, line, "OR", cubes)


def read(source: Source, options: Options) -> Parsed:
    netlist, warnings = Netlist(source), []
    table: list[_Statement] = []
    statements, line, ended, begun = _statements(source), 1, False, False
    for line, words in statements:
        keyword = words[0].lower()
        if not keyword.startswith("."):
            if not table:
                raise source.error(line, f"{quoted(words[0])} stands outside any `.names` table")
            table.append((line, words))
            continue
        if table:
            _define_table(netlist, table)
            table = []
        if keyword in (".end", ".exdc"):
            ended = True
            if keyword == ".exdc":
                warnings.append(source.warning(line, "the don't-cares of `.exdc` are ignored"))
            elif following := next(statements, None):
                warnings.append(source.warning(following[0], "what follows `.end` is ignored"))
            break
        if keyword == ".model" and begun:
            ended = True
            warnings.append(source.warning(line, "only the first model is read"))
            break
        begun |= keyword in (".model", ".names")
        if keyword in (".inputs", ".outputs"):
            for name in words[1:]:
                (netlist.add_input if keyword == ".inputs" else netlist.add_output)(name, line)
        elif keyword == ".names" and len(words) > 1:
            table = [(line, words[1:])]
        elif keyword in (".latch", ".mlatch", ".clock", ".start_kiss"):
            raise source.error(line, f"there is a `{keyword}`, so {SEQUENTIAL}")
        elif keyword != ".model" and not keyword.startswith(_HARMLESS + _ANNOTATIONS):
            cause = f"{quoted(keyword)} is not read here: flatten the design to `.names` tables"
            raise source.error(line, cause)
    if table:
        _define_table(netlist, table)
    if not ended:
        cause = "there is no `.end`: the file may be cut off"
        if not options.ignore_counts:
            raise source.error(line, f"{cause}. Add it, or accept the file with {LENIENT}")
        warnings.append(source.warning(line, cause))
    inferred = netlist.infer_ports()
    parsed = netlist.parsed(options)
    if inferred:  # An input that no table reads cannot be seen, so the file does not state n.
        parsed.n, parsed.largest = None, len(inferred)
    parsed.warnings += warnings
    return parsed
