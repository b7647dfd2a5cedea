"""The shapes of clause that a sound CNF needs: how many positive and negative literals.

A sound CNF rejects each light input by some clause. Widening that clause by literals that are false
on the input still rejects it, and rejects no more of the heavy inputs. So only the widest clauses
that the kind allows are ever needed. The classification and the searches both rest on this.
"""

from collections.abc import Iterable
from typing import NamedTuple

from sigma3.circuits.kind import Kind
from sigma3.numerals import binomial


class Shape(NamedTuple):
    positives: int
    negatives: int


def light_weights(t: int, kind: Kind) -> range:
    """The weights to reject. A monotone CNF that rejects weight t − 1 rejects all below."""
    lightest = max(0, t - 1) if kind.monotone else 0
    return range(lightest, t)


def shapes_rejecting(n: int, weight: int, kind: Kind) -> list[Shape]:
    """The widest clauses that are false on an input: positive on its 0s, negative on its 1s."""
    most_negatives: dict[int, int] = {}  # For each number of positive literals.
    for negatives in range(min(kind.negative, weight) + 1):
        positives = min(kind.positive, kind.width - negatives, n - weight)
        most_negatives[positives] = negatives
    return [Shape(positives, negatives) for positives, negatives in most_negatives.items()]


def needed_shapes(n: int, t: int, kind: Kind) -> set[Shape]:
    return {
        shape for weight in light_weights(t, kind) for shape in shapes_rejecting(n, weight, kind)
    }


def clauses_times_inputs(n: int, t: int, kind: Kind, shapes: Iterable[Shape]) -> int:
    """The size of a table of all such clauses against the light inputs and the slice."""
    clauses = sum(
        binomial(n, positives) * binomial(n - positives, negatives)
        for positives, negatives in shapes
    )
    inputs = sum(binomial(n, weight) for weight in (*light_weights(t, kind), t))
    return clauses * inputs
