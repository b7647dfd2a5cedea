"""Formats that are not read, each named with the way out."""

import re

from sigma3.circuits.formats.source import Source

DOMINATING_SET = (
    "this is a dominating set instance (`p ds`), which is not read: write each vertex with its "
    "neighbours as one edge, under `p hs N N`"
)

_BY_ABC = "which is not read: in ABC, run `{}; collapse; write_blif`"
_AS_EDGES = "which is not read: write its edges one a line, as NetworkX's `write_edgelist` does"
_SIGNS = {
    r"p +ds\b": DOMINATING_SET,
    "%%MatrixMarket": "this is a MatrixMarket matrix: write its rows as edges, under `p hs N M`",
    (
        r"module +[\w\\$]\S* *[(;#]|`(timescale|define|include)\b|endmodule\b|assign +\w+ *="
    ): "this is Verilog, " + _BY_ABC.format("read_verilog"),
    r"(INORDER|OUTORDER) *=": "this is ABC's EQN, " + _BY_ABC.format("read_eqn"),
    r"\((set-(logic|info|option)|declare-(fun|const)|define-fun|check-sat|assert)[ )]": (
        "this is SMT-LIB, which is not read: print the term as And(…), Or(…) and Not(…), as Z3's "
        "Python does"
    ),
    r"\* *#variable *=|min: *[-+]?\d|[-+]?\d+ +~?[a-z]\w* .*[<>]?= *[-+]?\d+ *;": (
        "this is OPB (pseudo-Boolean), which is not read: write each constraint as x1 + x2 + ~x3 "
        ">= 2 with no coefficients, joined by &"
    ),
    r"(strict +)?(di)?graph( +\S+)? *\{": f"this is Graphviz's DOT, {_AS_EDGES}",
    r"graph *\[|<\?xml|<graphml": f"this is GML or XML, {_AS_EDGES}",
}
_HEAD = 20_000


def refuse_foreign(source: Source) -> None:
    """Each sign stands at the start of a line, where no format that is read could have it."""
    for sign, cause in _SIGNS.items():
        if found := re.search(f"^ *+(?:{sign})", source.text[:_HEAD], re.M | re.I):
            raise source.error(source.line_at(found.start()), cause)
