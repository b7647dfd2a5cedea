"""The drawing of a configuration, as SVG for proof.html and as TikZ."""

from sigma3.proving.argument import Configuration
from sigma3.reports import escaping
from sigma3.reports.proof_layout import DOT, RING, Layout, layout

_PIXELS = 12  # The radius of a disc on a page, which holds a letter and two small digits.
_MILLIMETRES = 2.2  # The same in print.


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
