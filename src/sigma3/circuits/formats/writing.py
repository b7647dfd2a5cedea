"""A circuit as text in any format that sigma3 writes."""

from sigma3.circuits.arguments import as_circuit
from sigma3.circuits.formats import (
    bench,
    dimacs,
    formula,
    hypergraph,
    json_format,
)
from sigma3.circuits.model import CircuitLike
from sigma3.circuits.queries import query_lines
from sigma3.common.errors import InputError

# Each format's writer, and what starts a comment.
_WRITERS = {
    "dimacs": (dimacs.write, "c"),
    "formula": (formula.write, "#"),
    "latex": (formula.write_latex, "%"),
    "bench": (bench.write, "#"),
    "hypergraph": (hypergraph.write, "c"),
}
_QUERIES = ("soundness", "completeness")


def convert(
    circuit: CircuitLike, to: str = "dimacs", *, threshold: int | None = None, comment: str = ""
) -> str:
    """Writes a circuit in a format.

    Args:
        circuit: A `Circuit`, or anything that `as_circuit` takes.
        to: "dimacs", "json", "formula", "latex", "bench" or "hypergraph"; or "soundness" or
            "completeness", which are DIMACS queries for a SAT solver.
        threshold: For the two queries. By default it is Majority's, ⌈n/2⌉.
        comment: Lines to put at the top, as the format's comments.

    Returns:
        The text of the file.

    Raises:
        InputError: There is no such format, or another argument cannot be used.

    Example:
        >>> print(sigma3.convert([[[1, 2], [-3]]], "formula"), end="")
        # n = 3
        (x1 | x2) & (~x3)
    """
    circuit = as_circuit(circuit)
    if to == "json":
        return "\n".join(json_format.write(circuit, comment)) + "\n"
    if to in _QUERIES:
        mark = "c"
        lines = query_lines(circuit, to, threshold)
    elif to in _WRITERS:
        write, mark = _WRITERS[to]
        lines = list(write(circuit))
    else:
        known = ", ".join(["json", *_WRITERS, *_QUERIES])
        raise InputError(f"there is no output format {to!r}; choose from {known}")
    return "\n".join([f"{mark} {line}" for line in comment.splitlines()] + lines) + "\n"
