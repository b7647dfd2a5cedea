"""A small transversal tree as DOT, TikZ or SVG.

Marked edges are red, and thicker where doubly marked. The children stand in one random order, and
what TreeSearch prunes in that order is dashed and pale. Each leaf shows its survival probability.
"""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sigma3.analysis.trees.survival import Tree
from sigma3.common.errors import InputError
from sigma3.common.files import Path, write_file
from sigma3.common.parameters import checked, listed, require_type
from sigma3.reports.rendering import escaping

MAX_LEAVES = 300  # A wider picture cannot be read.

_LEGEND = (
    "Red edge: marked (thick: doubly). Dashed and pale: pruned in this order of children.",
    "Leaf: green is valid, white invalid, ⊥ an empty clause; below it, its survival probability.",
)
_SIGNS: dict[str | None, str] = {"bottom": "⊥", "more": "…"}  # The tree goes on below the second.
_GREEN = "#2e9e5b"
_RED = "#c62828"
_INK = "#222222"
_PALE = 0.4  # The opacity of what is pruned.
_MOST_MARKINGS_SHOWN = 2
_LABEL_PLACE = 0.35  # Along an edge from the child, where the edges have fanned out.

# The SVG's measures, in pixels.
_LEVEL_HEIGHT = 70
_TOP_MARGIN = 20
_SIDE_MARGIN = 30
_HEIGHT_BESIDES_LEVELS = 110  # The top margin, the leaves' numbers and the legend.
_LEGEND_WIDTH = 600
_LEGEND_FROM_BOTTOM = 34
_LINE_HEIGHT = 18
_LETTER_WIDTH = 8
_LETTERS_BETWEEN_LEAVES = (4, 12)  # The fewest and the most that there is room for.
_TO_THE_BASELINE = 4  # From the middle of a line of text.
_TO_THE_SURVIVAL = 22  # From a leaf.


class _Spot(NamedTuple):
    """A node with the edge into it. x counts leaves and y levels."""

    number: int
    parent: "_Spot | None"
    x: float
    y: int
    label: str
    markings: int  # No more than are shown.
    pruned: bool
    leaf: str | None
    survival: str


def _label(node: tuple[int, ...], names: Sequence[str] | None) -> str:
    """Of the edge into the node."""
    if not node:
        return ""
    if not names:
        return str(node[-1])
    if node[-1] > len(names):
        raise InputError(f"the names are too few: variable {node[-1]} has none")
    return str(names[node[-1] - 1])


def _layout(tree: Tree, names: Sequence[str] | None, depth: int | None) -> list[_Spot]:
    too_large = (
        f"the tree is too large to draw, with more than {MAX_LEAVES} leaves: give a smaller depth"
    )
    if depth is None and (not tree.exact or tree.leaves > MAX_LEAVES):
        raise InputError(too_large)
    graph = tree.graph(depth)
    ends = [node for node in graph if not graph[node]]
    if len(ends) > MAX_LEAVES:
        raise InputError(too_large)
    x = {end: float(place) for place, end in enumerate(ends)}
    for node in reversed(list(graph)):
        if children := [x[child] for child in graph[node]]:
            x[node] = (children[0] + children[-1]) / 2
    spots: dict[tuple[int, ...], _Spot] = {}
    for number, node in enumerate(graph):
        data = graph.nodes[node]
        markings = graph[node[:-1]][node]["markings"] if node else 0
        leaf = data["leaf"]
        if not leaf and not graph[node]:
            leaf = "more"
        spots[node] = _Spot(
            number=number,
            parent=spots[node[:-1]] if node else None,
            x=x[node],
            y=len(node),
            label=_label(node, names),
            markings=min(markings, _MOST_MARKINGS_SHOWN),
            pruned=data["pruned"],
            leaf=leaf,
            survival=str(data["survival"]),
        )
    return list(spots.values())


def _dot_colour(colour: str, spot: _Spot) -> str:
    """Two more digits are the opacity."""
    return f"{colour}55" if spot.pruned else colour


def _dot_node(spot: _Spot) -> str:
    if not spot.leaf:
        return f'  n{spot.number} [color="{_dot_colour(_INK, spot)}"];'
    fill = "white"
    if spot.leaf == "valid":
        fill = f"{_GREEN}22" if spot.pruned else f"{_GREEN}88"
    text = spot.survival
    if spot.leaf in _SIGNS:
        text = f"{_SIGNS[spot.leaf]}\\n{text}"
    style = "filled,dashed" if spot.pruned else "filled"
    return (
        f'  n{spot.number} [shape=box, width=0.3, height=0.3, label="{text}", '
        f'style="{style}", fillcolor="{fill}"];'
    )


def _dot_edge(parent: _Spot, spot: _Spot) -> str:
    colour = _dot_colour(_RED if spot.markings else _INK, spot)
    style = "dashed" if spot.pruned else "solid"
    return (
        f'  n{parent.number} -> n{spot.number} [label="{escaping.dot(spot.label)}", '
        f'color="{colour}", penwidth={1 + spot.markings}, style={style}];'
    )


def _dot(spots: list[_Spot]) -> Iterator[str]:
    legend = "\\n".join(_LEGEND)
    yield "digraph tree {"
    yield f'  graph [ordering=out, label="{legend}", nodesep=0.12];'
    yield "  node [shape=point, width=0.1]; edge [arrowhead=none];"
    for spot in spots:
        yield _dot_node(spot)
        if spot.parent:
            yield _dot_edge(spot.parent, spot)
    yield "}"


def _tikz_spot(spot: _Spot) -> Iterator[str]:
    place = f"({spot.x:g}, {spot.y})"
    pale = f", opacity={_PALE}" if spot.pruned else ""
    fill = {"valid": "green!60!black", None: "black"}.get(spot.leaf, "white")
    style = "" if spot.leaf in _SIGNS else f"circle, draw, fill={fill}, minimum size=1.6mm"
    sign = escaping.latex(_SIGNS.get(spot.leaf, ""))
    yield rf"\node[{style}{pale}] (n{spot.number}) at {place} {{{sign}}};"
    if spot.leaf:
        yield rf"\node[below=2mm{pale}] at {place} {{${spot.survival}$}};"
    if spot.parent:
        pen = ("black", "red, thick", "red, ultra thick")[spot.markings]
        if spot.pruned:
            pen += ", dashed"
        yield (
            rf"\draw[{pen}{pale}] (n{spot.parent.number}) -- "
            rf"node[pos={1 - _LABEL_PLACE:g}, fill=white, fill opacity=1] "
            rf"{{{escaping.latex(spot.label)}}} (n{spot.number});"
        )


def _tikz(spots: list[_Spot]) -> Iterator[str]:
    for line in (r"Needs \usepackage{tikz}.", *_LEGEND):
        yield f"% {line.replace('⊥', 'bot')}"
    yield r"\begin{tikzpicture}[x=6mm, y=-13mm, font=\scriptsize, inner sep=1pt]"
    for spot in spots:
        yield from _tikz_spot(spot)
    yield r"\end{tikzpicture}"


def _svg_edge(spot: _Spot, x: float, y: float, parent_x: float, parent_y: float) -> str:
    colour = _RED if spot.markings else _INK
    dashes = ' stroke-dasharray="4 3"' if spot.pruned else ""
    label_x = x + (parent_x - x) * _LABEL_PLACE
    label_y = y + (parent_y - y) * _LABEL_PLACE
    return (
        f'<path d="M{parent_x:g} {parent_y:g}L{x:g} {y:g}" stroke="{colour}" '
        f'stroke-width="{1 + spot.markings}"{dashes}/>'
        f'<circle cx="{label_x:g}" cy="{label_y:g}" r="8" fill="white"/>'
        f'<text x="{label_x:g}" y="{label_y + _TO_THE_BASELINE:g}" fill="{colour}">'
        f"{escaping.xml(spot.label)}</text>"
    )


def _svg_node(spot: _Spot, x: float, y: float) -> Iterator[str]:
    fill = {"valid": _GREEN, None: _INK}.get(spot.leaf, "white")
    radius = {"bottom": 8, "more": 8, None: 3}.get(spot.leaf, 6)
    yield f'<circle cx="{x:g}" cy="{y:g}" r="{radius}" fill="{fill}" stroke="{_INK}"/>'
    if spot.leaf in _SIGNS:
        yield f'<text x="{x:g}" y="{y + _TO_THE_BASELINE:g}">{_SIGNS[spot.leaf]}</text>'
    if spot.leaf:
        yield f'<text x="{x:g}" y="{y + _TO_THE_SURVIVAL:g}">{spot.survival}</text>'


def _svg(spots: list[_Spot]) -> Iterator[str]:
    fewest_letters, most_letters = _LETTERS_BETWEEN_LEAVES
    longest_label = max(len(spot.label) for spot in spots)
    step = _LETTER_WIDTH * max(fewest_letters, min(most_letters, longest_label))
    span = step * max(spot.x for spot in spots)
    width = max(_LEGEND_WIDTH, span + 2 * _SIDE_MARGIN)
    height = _LEVEL_HEIGHT * max(spot.y for spot in spots) + _HEIGHT_BESIDES_LEVELS

    def place(spot: _Spot) -> tuple[float, float]:
        return (width - span) / 2 + step * spot.x, _TOP_MARGIN + _LEVEL_HEIGHT * spot.y

    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height}" '
        f'width="{width:g}" height="{height}" font-family="sans-serif" font-size="12" '
        f'text-anchor="middle" fill="{_INK}">'
    )
    yield '<rect width="100%" height="100%" fill="white"/>'
    for spot in reversed(spots):  # A node covers the ends of the edges to its children.
        yield f'<g opacity="{_PALE if spot.pruned else 1}">'
        if spot.parent:
            yield _svg_edge(spot, *place(spot), *place(spot.parent))
        yield from _svg_node(spot, *place(spot))
        yield "</g>"
    for row, line in enumerate(_LEGEND):
        y = height - _LEGEND_FROM_BOTTOM + _LINE_HEIGHT * row
        yield f'<text x="{width / 2:g}" y="{y}">{line}</text>'
    yield "</svg>"


_DRAWERS = {".dot": _dot, ".gv": _dot, ".tex": _tikz, ".tikz": _tikz, ".svg": _svg}


def drawing_suffix(path: Path) -> str:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in _DRAWERS:
        raise InputError(f"a drawing's name ends in {', '.join(_DRAWERS)}", os.fspath(path))
    return suffix


class Drawing:
    """A picture that a notebook shows. `str` gives its SVG."""

    def __init__(self, spots: list[_Spot]) -> None:
        self._spots = spots

    def __str__(self) -> str:
        return "\n".join(_svg(self._spots))

    _repr_svg_ = __str__

    def __repr__(self) -> str:
        return f"<a drawing of {len(self._spots):,} nodes>"


@checked
def draw(
    tree: Tree,
    path: Path | None = None,
    *,
    names: Sequence[str] | None = None,
    depth: int | None = None,
) -> Drawing | None:
    """Draws a transversal tree.

    Args:
        tree: What `tree` gave.
        path: The file to write: DOT (.dot, .gv), TikZ (.tex, .tikz) or SVG (.svg).
        names: A name for each variable, variable 1 first.
        depth: Draw only so many levels.

    Returns:
        With no `path`, a picture for a notebook to show. Otherwise None.

    Raises:
        InputError: The tree is too large to draw, or the file cannot be written.

    Example:
        >>> sigma3.draw(sigma3.tree([[1, 2, 3]]))
        <a drawing of 4 nodes>
    """
    require_type(tree, "the tree", Tree)
    if names is not None:
        names = listed(names, "the names")
    if path is None:
        return Drawing(_layout(tree, names, depth))
    drawer = _DRAWERS[drawing_suffix(path)]
    lines = drawer(_layout(tree, names, depth))
    write_file(path, "\n".join(lines) + "\n")
    return None
