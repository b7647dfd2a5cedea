"""A small transversal tree as DOT, TikZ or SVG.

Marked edges are red, and thicker where doubly marked. The children stand in one random order, and
what TreeSearch prunes in that order is dashed and pale. Each leaf shows its survival probability.
"""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sigma3.analysis.trees.survival import Tree
from sigma3.errors import InputError
from sigma3.files import Path, write_file
from sigma3.reports import escaping

MAX_LEAVES = 300

_LEGEND = (
    "Red edge: marked (thick: doubly). Dashed and pale: pruned in this order of children.",
    "Leaf: green is valid, white invalid, ⊥ an empty clause; below it, its survival probability.",
)
_SIGNS: dict[str | None, str] = {"bottom": "⊥", "more": "…"}  # The tree goes on below the second.
_GREEN, _RED, _INK = "#2e9e5b", "#c62828", "#222222"


class _Spot(NamedTuple):
    """A node with the edge into it. x counts leaves and y levels."""

    number: int
    parent: "_Spot | None"
    x: float
    y: int
    label: str
    markings: int
    pruned: bool
    leaf: str | None
    survival: str


def _layout(tree: Tree, names: Sequence[str] | None, depth: int | None) -> list[_Spot]:
    too_large = (
        f"the tree is too large to draw, with more than {MAX_LEAVES} leaves: give a smaller depth"
    )
    if depth is None and (not tree.exact or tree.leaves > MAX_LEAVES):
        raise InputError(too_large)
    graph = tree.graph(depth)
    x = {end: float(i) for i, end in enumerate(v for v in graph if not graph[v])}
    if len(x) > MAX_LEAVES:
        raise InputError(too_large)
    for node in reversed(list(graph)):
        if children := [x[child] for child in graph[node]]:
            x[node] = (children[0] + children[-1]) / 2
    spots: dict[tuple[int, ...], _Spot] = {}
    for index, node in enumerate(graph):
        data = graph.nodes[node]
        label = "" if not node else names[node[-1] - 1] if names else str(node[-1])
        markings = graph[node[:-1]][node]["markings"] if node else 0
        parent = spots[node[:-1]] if node else None
        looks = (
            data["pruned"],
            data["leaf"] or ("more" if not graph[node] else None),
            str(data["survival"]),
        )
        spots[node] = _Spot(index, parent, x[node], len(node), label, markings, *looks)
    return list(spots.values())


def _dot(spots: list[_Spot]) -> Iterator[str]:
    yield "digraph tree {"
    yield '  graph [ordering=out, label="' + "\\n".join(_LEGEND) + '", nodesep=0.12];'
    yield "  node [shape=point, width=0.1]; edge [arrowhead=none];"
    for spot in spots:
        pale = "55" * spot.pruned
        if spot.leaf:
            fill = _GREEN + ("22" if spot.pruned else "88") if spot.leaf == "valid" else "white"
            text = {"bottom": "⊥\\n", "more": "…\\n"}.get(spot.leaf, "") + spot.survival
            yield (
                f'  n{spot.number} [shape=box, width=0.3, height=0.3, label="{text}", '
                f'style="filled{",dashed" * spot.pruned}", fillcolor="{fill}"];'
            )
        else:
            yield f'  n{spot.number} [color="{_INK}{pale}"];'
        if spot.parent:
            yield (
                f'  n{spot.parent.number} -> n{spot.number} [label="{escaping.dot(spot.label)}", '
                f'color="{_RED if spot.markings else _INK}{pale}", '
                f"penwidth={1 + min(2, spot.markings)}, "
                f"style={'dashed' if spot.pruned else 'solid'}];"
            )
    yield "}"


def _tikz(spots: list[_Spot]) -> Iterator[str]:
    yield from (f"% {line.replace('⊥', 'bot')}" for line in (r"Needs \usepackage{tikz}.", *_LEGEND))
    yield r"\begin{tikzpicture}[x=6mm, y=-13mm, font=\scriptsize, inner sep=1pt]"
    for spot in spots:
        place, pale = f"({spot.x:g}, {spot.y})", ", opacity=0.4" * spot.pruned
        fill = {"valid": "green!60!black", None: "black"}.get(spot.leaf, "white")
        style = "" if spot.leaf in _SIGNS else f"circle, draw, fill={fill}, minimum size=1.6mm"
        sign = escaping.latex(_SIGNS.get(spot.leaf, ""))
        yield rf"\node[{style}{pale}] (n{spot.number}) at {place} {{{sign}}};"
        if spot.leaf:
            yield rf"\node[below=2mm{pale}] at {place} {{${spot.survival}$}};"
        if spot.parent:
            pen = ("black", "red, thick", "red, ultra thick")[min(2, spot.markings)]
            yield (
                rf"\draw[{pen}{', dashed' * spot.pruned}{pale}] (n{spot.parent.number}) -- "
                rf"node[pos=0.65, fill=white, fill opacity=1] "
                rf"{{{escaping.latex(spot.label)}}} (n{spot.number});"
            )
    yield r"\end{tikzpicture}"


def _svg(spots: list[_Spot]) -> Iterator[str]:
    step = max(32, 8 * min(12, max(len(spot.label) for spot in spots)))
    span = step * max(spot.x for spot in spots)
    width, height = max(600, span + 60), 70 * max(spot.y for spot in spots) + 110

    def place(spot: _Spot) -> tuple[float, float]:
        return (width - span) / 2 + step * spot.x, 20 + 70 * spot.y

    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height}" '
        f'width="{width:g}" '
        f'height="{height}" font-family="sans-serif" font-size="12" '
        f'text-anchor="middle" fill="{_INK}">'
    )
    yield '<rect width="100%" height="100%" fill="white"/>'
    for spot in reversed(spots):
        x, y = place(spot)
        yield f'<g opacity="{0.4 if spot.pruned else 1}">'
        if spot.parent:
            (px, py), colour = place(spot.parent), _RED if spot.markings else _INK
            dashes = ' stroke-dasharray="4 3"' * spot.pruned
            lx, ly = x + (px - x) * 0.35, y + (py - y) * 0.35
            yield (
                f'<path d="M{px:g} {py:g}L{x:g} {y:g}" stroke="{colour}" '
                f'stroke-width="{1 + min(2, spot.markings)}"{dashes}/>'
                f'<circle cx="{lx:g}" cy="{ly:g}" r="8" fill="white"/>'
                f'<text x="{lx:g}" y="{ly + 4:g}" fill="{colour}">{escaping.xml(spot.label)}</text>'
            )
        fill = {"valid": _GREEN, None: _INK}.get(spot.leaf, "white")
        radius = {"bottom": 8, "more": 8, None: 3}.get(spot.leaf, 6)
        yield f'<circle cx="{x:g}" cy="{y:g}" r="{radius}" fill="{fill}" stroke="{_INK}"/>'
        if spot.leaf in _SIGNS:
            yield f'<text x="{x:g}" y="{y + 4:g}">{_SIGNS[spot.leaf]}</text>'
        if spot.leaf:
            yield f'<text x="{x:g}" y="{y + 22:g}">{spot.survival}</text>'
        yield "</g>"
    for row, line in enumerate(_LEGEND):
        yield f'<text x="{width / 2:g}" y="{height - 34 + 18 * row}">{line}</text>'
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


def draw(
    tree: Tree,
    path: Path | None = None,
    *,
    names: Sequence[str] | None = None,
    depth: int | None = None,
) -> Drawing | None:
    """Draws the tree as DOT (.dot, .gv), TikZ (.tex, .tikz) or SVG (.svg), by the file's name.

    With no `path`, it returns the picture for a notebook to show. `depth` keeps to the top levels.
    """
    if path is None:
        return Drawing(_layout(tree, names, depth))
    write_file(path, "\n".join(_DRAWERS[drawing_suffix(path)](_layout(tree, names, depth))) + "\n")
    return None
