"""The numbers of a proof by weighted branching, as its JSON has them."""

from fractions import Fraction

from sigma3.analysis.bounds.surds import Surd, surd_of

Written = str | list[str]
"""A decimal or a fraction; or two of them, p and q, for p + q·√radicand."""


def read_number(written: Written, radicand: int | None) -> Surd:
    """
    >>> print(read_number("1.25", None), read_number(["0", "1/2"], 6))
    5/4 √6/2
    """
    if isinstance(written, str):
        return Surd(0) + Fraction(written)
    if radicand is None:
        raise ValueError("a number has a square root, but the proof has no radicand")
    rational, radical = map(Fraction, written)
    return surd_of(rational, radical, radicand)
