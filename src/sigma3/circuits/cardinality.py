"""Cardinality constraints, which mean their clauses."""

import itertools
import math
from array import array
from collections.abc import Sequence
from fractions import Fraction

from sigma3.common.errors import InputError
from sigma3.common.numerals import binomial

MAX_EXPANDED = 50_000_000  # Literals, with the end of a clause as one: 200 MB.
_MOST_CHOSEN = 40  # With more, a binomial is far beyond that limit, and need not be worked out.


def as_at_least(
    literals: Sequence[int], relation: str, bound: int | Fraction
) -> tuple[int, tuple[int, ...]]:
    """Turns "the number of true literals is >=, >, <= or < the bound" into "at least so many"."""
    least = math.floor(bound) + 1 if relation in (">", "<=") else math.ceil(bound)
    if relation in (">=", ">"):
        return int(least), tuple(literals)
    return len(literals) - int(least) + 1, tuple(-literal for literal in literals)


class Expander:
    """Writes out constraints, as long as all of them together stay within the limit."""

    def __init__(self) -> None:
        self._room = MAX_EXPANDED
        self._made = dict[tuple[int, tuple[int, ...]], bytes]()

    def comparison(self, literals: Sequence[int], relation: str, bound: int | Fraction) -> bytes:
        """The relation may also be = or ==."""
        halves = (">=", "<=") if relation.startswith("=") else (relation,)
        return b"".join(self.at_least(*as_at_least(literals, half, bound)) for half in halves)

    def at_least(self, need: int, literals: tuple[int, ...]) -> bytes:
        """Packed clauses: if fewer than `need` are true, all of some so many others are false."""
        if need <= 0:
            return b""
        width = max(0, len(literals) - need + 1)
        vast = min(width, len(literals) - width) > _MOST_CHOSEN
        self._room -= MAX_EXPANDED + 1 if vast else binomial(len(literals), width) * (width + 1)
        if self._room < 0:
            cause = (
                f"at least {need:,} of {len(literals):,} means C({len(literals)}, {width}) clauses"
            )
            raise InputError(
                f"{cause}, which passes the limit of {MAX_EXPANDED:,} literals in all: split "
                "it into blocks"
            )
        if (need, literals) not in self._made:
            clauses = ((*clause, 0) for clause in itertools.combinations(literals, width))
            self._made[need, literals] = array(
                "i", itertools.chain.from_iterable(clauses)
            ).tobytes()
        return self._made[need, literals]
