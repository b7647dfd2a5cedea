"""BLIF netlists: one combinational model of `.names` tables."""

from collections.abc import Iterator

from sigma3.circuits.formats.netlist import SEQUENTIAL, Netlist
from sigma3.circuits.formats.network import negated
from sigma3.circuits.formats.parsed import LENIENT, Options, Parsed
from sigma3.circuits.formats.source import Source, quoted

_Statement = tuple[int, list[str]]
"""Its first line, and its words."""

# Timing and layout, which do not bear on the function.
_HARMLESS = (".area", ".delay", ".wire", ".default_", ".input_", ".output_", ".max_input_load")
_ANNOTATIONS = (".attr", ".cname", ".param", ".cycle", ".clock_event")
_SEQUENTIAL = (".latch", ".mlatch", ".clock", ".start_kiss")


def _statements(source: Source) -> Iterator[_Statement]:
    """A backslash at the end of a line continues it."""
    start = None
    words: list[str] = []
    for line, text in source.lines("#"):
        start = start or line
        words += text.removesuffix("\\").split()
        if not text.endswith("\\"):
            yield start, words
            start = None
            words = []
    if start and words:
        yield start, words


def _define_table(netlist: Netlist, table: list[_Statement]) -> None:
    """The first statement has the signals, and the others are the rows."""
    (line, (*inputs, name)), *rows = table
    wires = [netlist.operand(signal, line) for signal in inputs]
    cubes = []
    values = set()
    for at, (*marks, value) in rows:
        pattern = "".join(marks)
        if len(pattern) != len(wires) or pattern.strip("01-") or value not in ("0", "1"):
            cause = f"a row of this table has {len(wires)} of 0, 1 and -, then a space and 0 or 1"
            raise netlist.source.error(at, f"{cause}, not {quoted(' '.join([*marks, value]))}")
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


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.netlist = Netlist(source)
        self.warnings: list[str] = []
        self.left_out: dict[str, list[_Statement]] = {}  # Under the words for a warning.
        self.line = 1  # Of the last statement.
        self._statements = _statements(source)
        self._table: list[_Statement] = []  # The one that is open.
        self._begun = False

    def read_the_first_model(self) -> bool:
        """Returns whether something marks its end."""
        for line, words in self._statements:
            self.line = line
            keyword = words[0].lower()
            if not keyword.startswith("."):
                self._take_row(words)
                continue
            self._close_table()
            if self._ends_the_model(keyword, words[1:]):
                return True
            self._take_keyword(keyword, words[1:])
        self._close_table()
        return False

    def _take_row(self, words: list[str]) -> None:
        if not self._table:
            cause = f"{quoted(words[0])} stands outside any `.names` table"
            raise self.source.error(self.line, cause)
        self._table.append((self.line, words))

    def _close_table(self) -> None:
        if self._table:
            _define_table(self.netlist, self._table)
            self._table = []

    def _ends_the_model(self, keyword: str, words: list[str]) -> bool:
        if keyword == ".end":
            self.left_out["what follows `.end`"] = [(self.line, words), *self._statements]
        elif keyword == ".exdc":
            self._warn(self.line, "the don't-cares of `.exdc` are ignored")
            self._skip_to_the_end()
        elif keyword == ".model" and self._begun:
            self._warn(self.line, "only the first model is read")
            self._skip_an_empty_model()
        else:
            return False
        return True

    def _skip_to_the_end(self) -> None:
        for line, (keyword, *words) in self._statements:
            self.line = line
            if keyword.lower() in (".end", ".model"):
                self._ends_the_model(keyword.lower(), words)

    def _skip_an_empty_model(self) -> None:
        rest = [statement for statement in self._statements if statement[1] != [".end"]]
        self.left_out["what follows the first model"] = rest

    def _take_keyword(self, keyword: str, names: list[str]) -> None:
        if keyword == ".model":
            self._begun = True
            self.left_out["what follows the model's name"] = [(self.line, names[1:])]
        elif keyword == ".inputs":
            for name in names:
                self.netlist.add_input(name, self.line)
        elif keyword == ".outputs":
            for name in names:
                self.netlist.add_output(name, self.line)
        elif keyword == ".names" and names:
            self._begun = True
            self._table = [(self.line, names)]
        elif keyword in _SEQUENTIAL:
            raise self.source.error(self.line, f"there is a `{keyword}`, so {SEQUENTIAL}")
        elif not keyword.startswith(_HARMLESS + _ANNOTATIONS):
            cause = f"{quoted(keyword)} is not read here: flatten the design to `.names` tables"
            raise self.source.error(self.line, cause)

    def _warn(self, line: int, cause: str) -> None:
        self.warnings.append(self.source.warning(line, cause))


def read(source: Source, options: Options) -> Parsed:
    reader = _Reader(source)
    if not reader.read_the_first_model():
        cause = "there is no `.end`: the file may be cut off"
        if not options.ignore_counts:
            raise source.error(reader.line, f"{cause}. Add it, or accept the file with {LENIENT}")
        reader.warnings.append(source.warning(reader.line, cause))
    inferred = reader.netlist.infer_ports()
    parsed = reader.netlist.parsed(options)
    if inferred:  # An input that no table reads cannot be seen, so the file does not state n.
        parsed.n = None
        parsed.largest = len(inferred)
    parsed.warnings += reader.warnings
    for what, statements in reader.left_out.items():
        lines = [(line, " ".join(words)) for line, words in statements if words]
        parsed.leave_out(source, lines, what)
    return parsed
