"""NetworkX's graphs and SymPy's expressions as circuits. Neither library is imported here."""

import numbers
import re
import sys
from typing import Any

from sigma3.errors import InputError

Plain = tuple[int, list[list[list[int]]], list[str] | None]
"""n, the CNFs, and the names."""


def natural_order(name: str) -> list[tuple[int, str]]:
    pieces = re.split(r"([0-9]+)", name.casefold())
    return [(len(piece) * (index % 2), piece) for index, piece in enumerate(pieces)]


def _numbered(
    labels: list[Any], indices: list[int] | None
) -> tuple[dict[Any, int], list[str] | None]:
    """Indices from 1 stay, indices from 0 rise by 1, and other labels go in their natural order."""
    if indices is not None and min(indices, default=0) >= 0:
        shift = 0 in indices
        return {label: index + shift for label, index in zip(labels, indices, strict=True)}, None
    ordered = sorted(labels, key=lambda label: natural_order(str(label)))
    return {label: v for v, label in enumerate(ordered, 1)}, [*map(str, ordered)]


def _of_graph(graph: Any) -> Plain:
    whole = all(isinstance(node, numbers.Integral) for node in graph)
    number, names = _numbered(list(graph), [*map(int, graph)] if whole else None)
    return (
        max(number.values(), default=0),
        [[[number[u], number[v]] for u, v in graph.edges()]],
        names,
    )


def _of_expression(sympy: Any, expression: Any) -> Plain:
    symbols = list(expression.free_symbols)
    indices = [int(m[1]) for s in symbols if (m := re.fullmatch(r"x_?([0-9]{1,7})", str(s)))]
    number, names = _numbered(symbols, indices if len({*indices}) == len(symbols) else None)

    def operands(term: Any, gate: Any) -> list[Any]:
        return (
            [] if term is gate.identity else list(term.args) if isinstance(term, gate) else [term]
        )

    def literal(term: Any) -> int:
        negated = isinstance(term, sympy.Not)
        if (symbol := term.args[0] if negated else term) not in number:
            cause = f"the expression is not OR-AND-OR over symbols at {str(term)[:60]}"
            raise InputError(f"{cause}: rewrite it, for example with SymPy's to_cnf or to_dnf")
        return -number[symbol] if negated else number[symbol]

    expression = sympy.to_nnf(expression, simplify=False)
    terms = operands(expression, sympy.Or)
    if terms and not any(isinstance(term, sympy.And) for term in terms):
        terms = [expression]  # An OR of literals is one clause.
    cnfs = [
        [[*map(literal, operands(c, sympy.Or))] for c in operands(term, sympy.And)]
        for term in terms
    ]
    return max(number.values(), default=0), cnfs, names


def from_object(value: Any) -> Plain | None:
    """None for anything else. A program that holds such an object has imported its library."""
    networkx, sympy = sys.modules.get("networkx"), sys.modules.get("sympy")
    if networkx and isinstance(value, networkx.Graph):
        return _of_graph(value)
    if sympy and isinstance(value, sympy.logic.boolalg.Boolean):
        return _of_expression(sympy, value)
    return None
