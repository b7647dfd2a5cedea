"""The variables of a typed formula: what its comments declare, and each one's number."""

import re

from sigma3.circuits.formats.formula_parser import Parser
from sigma3.circuits.formats.formula_tokens import NUMBERED
from sigma3.circuits.formats.network import Node
from sigma3.circuits.formats.parsed import Parsed, names_in_comment, variable_number
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.numbering import natural_order
from sigma3.parameters import MAX_VARIABLES

_DECLARATION = re.compile(r"^ *+[#%] *+(?:n *= *([0-9]+) *$|(variables:.*))", re.M | re.I)


def _up_to_the_last_comment(text: str) -> str:
    """Searching a long text with no comments for declarations would take as long as reading it."""
    last = max(text.rfind("#"), text.rfind("%"), 0)
    end = text.find("\n", last)
    return text if end < 0 else text[:end]


def read_declarations(source: Source, parsed: Parsed) -> None:
    """The comments `# n = 8` and `# variables: ["a", "b"]`."""
    line = 1
    counted = 0
    for match in _DECLARATION.finditer(_up_to_the_last_comment(source.text)):
        line += source.text.count("\n", counted, match.start())
        counted = match.start()
        names = names_in_comment(match[2]) if match[2] else None
        if not (names or match[1]):
            continue
        n = len(names) if names else variable_number(source, line, match[1], "n")
        if parsed.n not in (None, n) or (names and parsed.names not in (None, names)):
            raise source.error(line, f"this disagrees with line {parsed.line} on the variables")
        parsed.n = n
        parsed.line = line
        parsed.names = names or parsed.names


def number_variables(parser: Parser, parsed: Parsed) -> None:
    """x7 and a bare 7 are variable 7. Any other names are numbered in their natural order."""
    source = parser.source
    nodes = {token: parser.network.nodes[wire[0]] for token, wire in parser.variables.items()}
    bare = all(token.kind == "number" for token in nodes)
    for token, node in nodes.items():
        if token.text in parser.labels:
            cause = f"{quoted(token.text)} names a formula and is used as a variable"
            raise source.error(node.line, f"{cause}: write the formula out in its place")
        if token.kind == "number" and not (bare and token.text.strip("0")):
            cause = f"{quoted(token.text)} could be a constant or a variable"
            raise source.error(node.line, f"{cause}: write true, false, or x1, x2, …")
    prefix = "x" if bare else ""
    matches = [NUMBERED.fullmatch(prefix + token.text) for token in nodes]
    named = parsed.names and {token.text for token in nodes} <= set(parsed.names)
    if named or not all(matches):
        _number_by_name(source, parsed, {token.text: node for token, node in nodes.items()})
        return
    for match, node in zip(filter(None, matches), nodes.values(), strict=True):
        node.variable = variable_number(source, node.line, match[1], "a variable")
    parsed.from_zero = any(node.variable == 0 for node in nodes.values())
    if parsed.from_zero and parsed.names:
        raise source.error(parsed.line, "x0 is not in this list of variables: add it")
    parsed.stem = None if bare else "x"
    for node in nodes.values():
        node.variable += parsed.from_zero
        parsed.saw(node.variable, node.line)


def _number_by_name(source: Source, parsed: Parsed, nodes: dict[str, Node]) -> None:
    declared = parsed.names is not None
    parsed.names = parsed.names or tuple(sorted(nodes, key=natural_order))
    number = {name: variable for variable, name in enumerate(parsed.names, 1)}
    spellings: dict[str, str] = {}
    for name, node in nodes.items():
        if name not in number:
            cause = f"{quoted(name)} is not in the list of variables: add it there"
            raise source.error(node.line, cause)
        twin = spellings.setdefault(name.casefold().replace("_", ""), name)
        if twin != name and not declared:
            cause = f"{quoted(twin)} and {quoted(name)} could be one variable or two"
            raise source.error(node.line, f"{cause}: spell them alike, or more apart")
        node.variable = number[name]
        parsed.saw(node.variable, node.line)
    if parsed.largest > MAX_VARIABLES:
        raise source.error(1, f"more variables than the limit of {MAX_VARIABLES:,}")
    others = [name for name in parsed.names if not NUMBERED.fullmatch(name)]
    if not declared and 2 * len(others) < len(nodes):
        cause = f"{quoted(others[0])} is read as one more variable beside the numbered ones"
        parsed.warnings.append(source.warning(nodes[others[0]].line, cause))
