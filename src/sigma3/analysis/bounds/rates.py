"""Bases c of sizes and counts that grow as c^n. They are for display, and decide nothing."""

import math


def count_base(count: int, n: int) -> float:
    """Of copies, side by side, of a CNF with this count on n variables."""
    return math.exp(math.log(count) / max(1, n))


def size_base(share: float, counts: float) -> float:
    """Of the slice of weight share·n, divided by counts with this base."""
    return float(1 / (share**share * (1 - share) ** (1 - share) * counts))
