"""The drawing of a configuration, as SVG and as TikZ.

A clause is a point too, joined to each of its variables. The points are placed so that their
distances come near to those in that graph, by the stochastic gradient descent of Zheng, Pawar and
Goodman (2018). A point is a complex number, and the unit is the radius of a variable's disc.
"""

import cmath
import random
from functools import lru_cache, partial
from itertools import combinations, product
from typing import NamedTuple

from sigma3.analysis.bounds.weighted import Configuration
from sigma3.reports.rendering import escaping

_PIXELS = 12  # The radius of a disc on a page, which holds a letter and two small digits.
_MILLIMETRES = 2.2  # The same in print.


Clauses = tuple[tuple[int, ...], ...]
_Spoke = tuple[int, int]  # A variable and a clause, by their places among the points.

RING = 1.3  # The radius of the ring around a variable that is split on.
DOT = 0.3  # The radius of a clause.

_MARGIN = 1.5  # From the outermost centre to the edge, which leaves room for a ring.
_SPOKE = 2.6  # The usual length of a spoke: about half of it shows between disc and dot.
_LONGEST_SPOKE = 8.0  # Room for 16 discs around one dot. A more crowded drawing grows no further.
_DISC_TO_DISC = 2.5  # The least distance between centres, so that a ring touches no disc.
_DISC_TO_SPOKE = 1.35  # The least distance from a centre to another variable's spoke.
_DOT_TO_DOT = 1.2  # The least distance at which two clauses read as two.
_ROUNDS = 24  # Enough for graphs of 30 points to settle.
_LAST_STEP = 0.03  # The share of its error by which the last round corrects a spoke.
_PUSHES = 6  # Each removes at least half of a lack of room, unless others push back.
_TRIES = 3  # A start may end in a tangle. Few need more tries, and a long proof has hundreds.
_REMEMBERED = 1024  # Many configurations of a proof differ only in classes and closed variables.


class Layout(NamedTuple):
    """All points lie between 0 and the `corner`."""

    variables: list[complex]
    clauses: list[complex]
    corner: complex


def _distances(count: int, spokes: list[_Spoke]) -> list[tuple[int, int, int]]:
    """Each pair of points with its distance. Separate parts are just beyond the farthest pair."""
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for variable, clause in spokes:
        neighbours[variable].add(clause)
        neighbours[clause].add(variable)
    known: dict[tuple[int, int], int] = {}
    for start in range(count):
        reached = {start: 0}
        queue = [start]
        for point in queue:
            for neighbour in neighbours[point] - reached.keys():
                reached[neighbour] = reached[point] + 1
                queue.append(neighbour)
        known |= {(start, point): distance for point, distance in reached.items()}
    apart = max(known.values()) + 1
    return [(i, j, known.get((i, j), apart)) for i, j in combinations(range(count), 2)]


def _settled(count: int, distances: list[tuple[int, int, int]], seed: int) -> list[complex]:
    generator = random.Random(seed)
    points = [complex(generator.random(), generator.random()) for _ in range(count)]
    pairs = generator.sample(distances, len(distances))
    step = float(max(distance for _, _, distance in pairs) ** 2)
    decay = (_LAST_STEP / step) ** (1 / (_ROUNDS - 1))
    for _ in range(_ROUNDS):
        for i, j, distance in pairs:
            between = points[i] - points[j]
            error = between - cmath.rect(distance, cmath.phase(between))
            move = error * min(step / distance**2, 1) / 2
            points[i] -= move
            points[j] += move
        pairs.reverse()
        step *= decay
    return points


def _offset_from_segment(point: complex, start: complex, end: complex) -> complex:
    along = ((point - start) / (end - start)).real
    nearest = start + (end - start) * min(max(along, 0), 1)
    return point - nearest


def _room(points: list[complex], variables: int, spokes: list[_Spoke]) -> float:
    """The largest radius of a disc with which nothing is crowded."""
    radii = [1 / _SPOKE]
    radii += [abs(p - q) / _DISC_TO_DISC for p, q in combinations(points[:variables], 2)]
    radii += [abs(p - q) / _DOT_TO_DOT for p, q in combinations(points[variables:], 2)]
    for variable, clause in spokes:
        for other in range(variables):
            if other != variable:
                offset = _offset_from_segment(points[other], points[variable], points[clause])
                radii.append(abs(offset) / _DISC_TO_SPOKE)
    return min(radii)


def _push(offset: complex, least: float) -> complex:
    """Half of what an offset lacks to be `least` radii long, at the usual length of a spoke."""
    lack = least / _SPOKE - abs(offset)
    return cmath.rect(lack / 2, cmath.phase(offset)) if lack > 0 else 0


def _spread(points: list[complex], variables: int, spokes: list[_Spoke]) -> list[complex]:
    """Discs move off each other and off spokes. Twins in many clauses would else nearly meet."""
    points = list(points)
    for _ in range(_PUSHES):
        for i, j in combinations(range(variables), 2):
            move = _push(points[i] - points[j], _DISC_TO_DISC)
            points[i] += move
            points[j] -= move
        for (variable, clause), other in product(spokes, range(variables)):
            if other != variable:
                offset = _offset_from_segment(points[other], points[variable], points[clause])
                move = _push(offset, _DISC_TO_SPOKE)
                points[other] += move
                points[clause] -= move
    return points


def _lying_flat(points: list[complex]) -> list[complex]:
    """Turned so that the longest axis is level."""
    centre = sum(points) / len(points)
    axis = cmath.phase(sum((point - centre) ** 2 for point in points)) / 2
    return [point * cmath.rect(1, -axis) for point in points]


@lru_cache(_REMEMBERED)
def layout(variables: int, clauses: Clauses) -> Layout:
    count = variables + len(clauses)
    spokes = [(each, dot) for dot, clause in enumerate(clauses, variables) for each in clause]
    distances = _distances(count, spokes)
    room = partial(_room, variables=variables, spokes=spokes)
    tries = [_settled(count, distances, seed) for seed in range(_TRIES)]
    best = max(tries, key=room)
    if room(best) < 1 / _SPOKE:
        spread = _spread(best, variables, spokes)
        best = max(best, spread, key=room)
    radius = max(room(best), 1 / _LONGEST_SPOKE)
    points = [point / radius for point in _lying_flat(best)]
    margin = complex(_MARGIN, _MARGIN)
    low = complex(min(p.real for p in points), min(p.imag for p in points)) - margin
    high = complex(max(p.real for p in points), max(p.imag for p in points)) + margin
    points = [point - low for point in points]
    return Layout(points[:variables], points[variables:], high - low)


def _layout_of(configuration: Configuration) -> Layout:
    return layout(len(configuration.classes), configuration.clauses)


def _spokes(configuration: Configuration) -> list[tuple[complex, complex]]:
    places = _layout_of(configuration)
    clauses = zip(places.clauses, configuration.clauses, strict=True)
    return [(dot, places.variables[variable]) for dot, clause in clauses for variable in clause]


def _pixels(point: complex) -> str:
    return f"{point.real * _PIXELS:.0f} {point.imag * _PIXELS:.0f}"


def _circle(style: str, centre: complex, radius: float) -> str:
    x, y = _pixels(centre).split()
    return f'<circle class="{style}" cx="{x}" cy="{y}" r="{radius * _PIXELS:.3g}"/>'


def _svg_variable(configuration: Configuration, variable: int, centre: complex) -> str:
    style = "closed" if variable in configuration.closed else "open"
    x, y = _pixels(centre).split()
    label = f"{escaping.xml(configuration.classes[variable])}<tspan>{variable}</tspan>"
    return _circle(style, centre, 1) + f'<text x="{x}" y="{y}">{label}</text>'


def as_svg(configuration: Configuration) -> str:
    places = _layout_of(configuration)
    width, height = _pixels(places.corner).split()
    lines = "".join(f"M{_pixels(dot)}L{_pixels(disc)}" for dot, disc in _spokes(configuration))
    parts = [f'<svg width="{width}" viewBox="0 0 {width} {height}">', f'<path d="{lines}"/>']
    parts += [_circle("clause", dot, DOT) for dot in places.clauses]
    if configuration.split is not None:
        parts.append(_circle("ring", places.variables[configuration.split], RING))
    for variable, centre in enumerate(places.variables):
        parts.append(_svg_variable(configuration, variable, centre))
    return "".join(parts) + "</svg>"


def _coordinate(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _tikz_variable(configuration: Configuration, variable: int, centre: complex) -> str:
    is_closed = variable in configuration.closed
    fill, ink = ("black!75", "white") if is_closed else ("white", "black")
    label = rf"{escaping.latex(configuration.classes[variable])}$_{{{variable}}}$"
    return rf"\draw[fill={fill}] {_coordinate(centre)} circle (1) node[text={ink}] {{{label}}};"


def as_tikz(configuration: Configuration, most_millimetres: float) -> str:
    """A drawing that would be wider shrinks, with its labels."""
    places = _layout_of(configuration)
    scale = min(1, most_millimetres / (places.corner.real * _MILLIMETRES))
    units = f"x={_MILLIMETRES}mm, y=-{_MILLIMETRES}mm, scale={scale:.3f}, transform shape"
    lines = [
        rf"\begin{{tikzpicture}}[{units}, font=\scriptsize, inner sep=0pt]",
        rf"\useasboundingbox (0,0) rectangle {_coordinate(places.corner)};",
    ]
    for dot, disc in _spokes(configuration):
        lines.append(rf"\draw {_coordinate(dot)} -- {_coordinate(disc)};")
    lines += [rf"\fill {_coordinate(dot)} circle ({DOT});" for dot in places.clauses]
    if configuration.split is not None:
        centre = places.variables[configuration.split]
        lines.append(rf"\draw[thick, fill=white] {_coordinate(centre)} circle ({RING});")
    for variable, centre in enumerate(places.variables):
        lines.append(_tikz_variable(configuration, variable, centre))
    return "\n".join([*lines, r"\end{tikzpicture}"])
