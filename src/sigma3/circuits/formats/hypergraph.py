"""Hypergraphs, each edge a positive clause: PACE headers, an `n m` line, or bare edges."""

import re
from collections.abc import Iterator

from sigma3.circuits.formats.parsed import (
    LENIENT,
    Options,
    Parsed,
    compare_counts,
    natural,
    pack,
    variable_number,
)
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.model import Circuit
from sigma3.errors import InputError

_Row = tuple[int, list[str]]  # A line number and the words of one edge.

_COMMENT = re.compile(r"^(%|sep=.$)|#|//|(?<![^ ])c(?![a-z0-9])", re.I)
_FAILED_CELL = re.compile(r"#(N/A|[A-Z]+[!?]|DIV/0!|#+(?=[,;]))")
_GROUP = re.compile(r"[{(\[]([^{}()\[\]]*)[})\]]")


def _words(source: Source, line: int, text: str) -> list[str]:
    text = text.replace('"', "").strip(",; ")
    separators = {gap.strip()[:1] for gap in re.findall(r"[,; ]+", text)}
    if len(separators) > 1:
        cause = "this line mixes separators, so it could be one edge or several"
        raise source.error(line, f"{cause}: write one edge a line, with one kind of separator")
    return re.findall(r"[^,; ]+", text)


def _rows(source: Source) -> Iterator[_Row]:
    for line, text in source.lines():
        if comment := _COMMENT.search(text):
            if cell := _FAILED_CELL.match(text, comment.start()):
                raise source.error(
                    line, f"{cell[0]} is a spreadsheet's error, not a vertex: mend it"
                )
            text = text[: comment.start()]
        if _GROUP.search(text) and not _GROUP.sub("", text).strip(",; "):
            yield from ((line, _words(source, line, group)) for group in _GROUP.findall(text))
        elif words := _words(source, line, text):
            yield line, words


def _edges(source: Source, rows: list[_Row]) -> list[list[int]]:
    return [[variable_number(source, line, w, "a vertex") for w in words] for line, words in rows]


def _starts_with_sizes(source: Source, rows: list[_Row], options: Options) -> bool:
    """Is the first row `n m`, and not an edge? Refuses where it looks like a wrong `n m`."""
    line, first = rows[0]
    if len(first) != 2:
        return False
    n, m = (natural(source, line, word, "a vertex") for word in first)
    edges = _edges(source, rows[1:])
    largest = max((max(edge, default=0) for edge in edges), default=0)
    if m == len(edges) and largest <= n:
        return True
    stands_out = bool(edges) and all(len(edge) != 2 for edge in edges)
    if largest <= n and edges and (stands_out or m >= n):
        if options.ignore_counts:
            return True
        cause = f"as `n m`, this line declares {m} edges, but {len(edges)} follow"
        way_out = f"accept that with {LENIENT}, or make it an edge with --format edges"
        raise source.error(line, f"{cause}: the file may be cut off. Correct it, {way_out}")
    if m == len(edges) and stands_out and 2 * n > largest:
        cause = f"as `n m`, this line declares {n} vertices, but vertex {largest} occurs"
        raise source.error(line, f"{cause}: correct it, or make it an edge with --format edges")
    return False


def _parse(source: Source, options: Options, may_have_sizes: bool) -> Parsed:
    rows, parsed, is_graph = list(_rows(source)), Parsed(), False
    if not rows:
        raise source.error(1, "there are no edges, only comments")
    line, first = rows[0]
    sizes = None
    if first and first[0].lower() == "p":
        if len(first) != 4 or first[1].lower() not in ("hs", "td"):
            cause = f"a header reads `p hs N M` or `p td N M`, not {quoted(' '.join(first))}"
            raise source.error(line, cause)
        sizes, is_graph = first[2:], first[1].lower() == "td"
    elif may_have_sizes and _starts_with_sizes(source, rows, options):
        sizes = first
        if any(len(words) == 2 for _, words in rows[1:]):
            cause = "this line is read as `n m`; if it is an edge, give --format edges"
            parsed.warnings.append(source.warning(line, cause))
    elif may_have_sizes and len(first) == 2 and rows[1:]:
        edge, *others = _edges(source, rows)
        if edge[0] >= max(max(other, default=0) for other in others):
            cause = "this line is read as an edge; if it is `n m`, then m is wrong"
            parsed.warnings.append(source.warning(line, cause))
    if sizes:
        del rows[0]
        parsed.n, parsed.line = variable_number(source, line, sizes[0], "n"), line
    edges = _edges(source, rows)
    shift = any(0 in edge for edge in edges)
    for (at, _), edge in zip(rows, edges, strict=True):
        if is_graph and len(edge) != 2:
            raise source.error(at, "an edge under `p td` has two vertices: use `p hs` for others")
        if sizes and 0 in edge:
            raise source.error(at, "vertex 0: number the vertices from 1, and end no edge with 0")
        if len(set(edge)) < len(edge) and not sizes:
            parsed.warnings.append(source.warning(at, "this edge repeats a vertex; is it an edge?"))
        parsed.saw(max(edge, default=0) + shift, at)
    if sizes:
        declared = natural(source, line, sizes[1], "the number of edges")
        parsed.warnings += compare_counts(source, line, declared, len(edges), "edges", options)
    if shift:
        cause = "the vertices start at 0, so vertex v is variable v + 1"
        parsed.warnings.append(source.warning(line, cause))
    parsed.cnfs.append(pack([vertex + shift for vertex in edge] for edge in edges))
    return parsed


def read(source: Source, options: Options) -> Parsed:
    return _parse(source, options, may_have_sizes=True)


def read_edges(source: Source, options: Options) -> Parsed:
    """As `read`, but a first line of two numbers is an edge."""
    return _parse(source, options, may_have_sizes=False)


def write(circuit: Circuit) -> Iterator[str]:
    if circuit.size != 1 or not circuit.monotone:
        raise InputError("only a single monotone CNF is a hypergraph: convert to another format")
    yield f"p hs {circuit.n} {len(circuit.cnfs[0].clauses)}"
    yield from (" ".join(map(str, edge)) or "{}" for edge in circuit.cnfs[0].clauses)
