"""`bound`: the values by theorem for one kind and threshold, and the best of all that is known."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

from sigma3.analysis.bounds.best import Best, Bracket, best
from sigma3.analysis.bounds.recurrences import growth_rate, theorem1
from sigma3.analysis.bounds.rules import by_theorem
from sigma3.circuits.kind import Kind, kind_for
from sigma3.common.numerals import binomial, brief, size_base
from sigma3.common.parameters import checked, is_majority, threshold_for, variable_count
from sigma3.common.prose import Shown


class Growth(NamedTuple):
    """As n grows with t = `share`·n, counts are at most `counts`^n and sizes at least `sizes`^n."""

    share: Fraction
    counts: float
    sizes: float


class ClosedForm(NamedTuple):
    """Theorem 1's bound on the count and, where the theorem speaks of this t, its growth."""

    value: int
    growth: Growth | None


def _span(bracket: Bracket) -> str:
    lower = brief(bracket.lower)
    return lower if bracket.exact else f"{lower} to {brief(bracket.upper)}"


@dataclass(frozen=True, repr=False)
class Bound(Shown):
    """What published theorems give for one kind, n and threshold. Its `best` is never weaker.

    Attributes:
        best: All that sigma3 knows: this adds weighted branching, the rules, the proved values and
            the constructions.
        n: The number of variables.
        k: The most literals in a clause.
        threshold: The least weight accepted, t.
        kind: The kind of CNF.
        monotone: The kind has no negative literal.
        slice: C(n, t).
        bounds: The bound on the count by each theorem that applies, under its name.
        b: The least of those.
        source: Its name.
        min_size: ⌈`slice` / `b`⌉. No smaller OR of such CNFs computes the function.
        closed_form: What the paper's Theorem 1 gives. None for clauses wider than 3.

    Example:
        >>> result = sigma3.bound(12)
        >>> result.b, result.best.count.upper
        (277, 216)
    """

    n: int
    k: int
    threshold: int
    monotone: bool
    slice: int
    b: int
    source: str
    min_size: int
    _bounds: tuple[tuple[str, int], ...] = field(repr=False)
    _kind: Kind | None = field(default=None, repr=False)

    def __repr__(self) -> str:
        """The brackets of `best`, since `b` is only one of the bounds that go into them."""
        count = _span(self.best.count)
        size = _span(self.best.size)
        return (
            f"<Bound for {self.kind}, n={self.n}, t={self.threshold}: count {count}, size {size}>"
        )

    @property
    def bounds(self) -> Mapping[str, int]:
        return MappingProxyType(dict(self._bounds))

    @property
    def kind(self) -> Kind:
        return self._kind or kind_for(max(1, self.k), self.monotone)

    @cached_property
    def best(self) -> Best:
        return best(self.n, self.threshold, self.kind)

    @property
    def closed_form(self) -> ClosedForm | None:
        """What the paper's Theorem 1 gives. None for clauses wider than 3."""
        if self.k > 3:
            return None
        growth = None
        if 0 < self.threshold <= threshold_for(self.n, None):
            share = min(Fraction(self.threshold, self.n), Fraction(1, 2))
            counts = growth_rate(share)
            growth = Growth(share, counts, size_base(float(share), counts))
        return ClosedForm(theorem1(self.n, self.threshold), growth)


def bounded_kind(kind: Kind) -> Kind:
    """A kind with no positive literal has no sound CNF, so it is given one."""
    return Kind(max(1, kind.width), max(1, kind.positive), kind.negative)


def bound_for(n: int, t: int, kind: Kind) -> Bound:
    bounded = bounded_kind(kind)
    bounds = by_theorem(n, t, bounded)
    source = min(bounds, key=bounds.__getitem__)  # On a tie, the most elementary.
    total = binomial(n, t)
    return Bound(
        n=n,
        k=kind.width,
        threshold=t,
        monotone=bounded.monotone,
        slice=total,
        b=bounds[source],
        source=source,
        min_size=-(-total // bounds[source]),
        _bounds=tuple(bounds.items()),
        _kind=bounded,
    )


def bounds_around(centre: Bound, distance: int) -> list[Bound]:
    """The same question for each n within this distance: Majority, or else the same threshold."""
    fixed = None if is_majority(centre.n, centre.threshold) else centre.threshold
    least_n = max(1 if fixed is None else fixed, centre.n - distance)
    sizes = range(least_n, centre.n + distance + 1)
    return [bound_for(n, threshold_for(n, fixed), centre.kind) for n in sizes]


@checked
def bound(
    n: int,
    k: int = 3,
    threshold: int | None = None,
    *,
    monotone: bool = False,
    negatives: int | None = None,
) -> Bound:
    """Bounds the size of an OR of k-CNFs for a threshold function, and the count of one such CNF.

    Args:
        n: The number of variables.
        k: The most literals in a clause.
        threshold: The least weight to accept, t. By default it is Majority's, ⌈n/2⌉.
        monotone: Allow no negative literal.
        negatives: Allow so many negative literals in a clause, beside k positive ones.

    Returns:
        What the theorems give, and as its `best` all that sigma3 knows.

    Raises:
        InputError: An argument cannot be used.

    Example:
        >>> result = sigma3.bound(24)
        >>> result
        <Bound for 3-CNFs, n=24, t=12: count 46,656, size 58 to 329>
        >>> result.best.size.lower, result.best.count.upper
        (58, 46656)
        >>> result.b, result.source, result.min_size
        (77041, 'tree', 36)
    """
    n = variable_count(n)
    kind = kind_for(k, monotone, negatives)
    return bound_for(n, threshold_for(n, threshold), kind)
