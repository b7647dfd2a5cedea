"""`bound`: the values by theorem for one kind and threshold, and the best of all that is known."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType

from sigma3.analysis.bounds.best import Best, best
from sigma3.analysis.bounds.theorems import by_theorem
from sigma3.circuits.kind import Kind, kind_for
from sigma3.display import Shown
from sigma3.numerals import binomial, record_repr
from sigma3.parameters import threshold_for, variable_count


@dataclass(frozen=True, repr=False)
class Bound(Shown):
    """`b` is the least of the `bounds` by theorem that apply, and `source` its name.

    No OR of fewer than `min_size` = ⌈`slice` / `b`⌉ CNFs of this `kind` computes the function.
    `best` is never weaker: it adds the rules, the proved values and the constructions.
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

    __repr__ = record_repr

    @property
    def bounds(self) -> Mapping[str, int]:
        return MappingProxyType(dict(self._bounds))

    @property
    def kind(self) -> Kind:
        return self._kind or kind_for(max(1, self.k), self.monotone)

    @cached_property
    def best(self) -> Best:
        return best(self.n, self.threshold, self.kind)


def bound_for(n: int, t: int, kind: Kind) -> Bound:
    """A kind with no positive literal has no sound CNF, so it is given one."""
    k, kind = kind.width, Kind(max(1, kind.width), max(1, kind.positive), kind.negative)
    bounds = by_theorem(n, t, kind)
    source = min(bounds, key=bounds.__getitem__)  # On a tie, the most elementary.
    total, b = binomial(n, t), bounds[source]
    return Bound(n, k, t, kind.monotone, total, b, source, -(-total // b), (*bounds.items(),), kind)


def bound(
    n: int,
    k: int = 3,
    threshold: int | None = None,
    *,
    monotone: bool = False,
    negatives: int | None = None,
) -> Bound:
    """Bounds on the size of an OR of k-CNFs for Majority, or for another threshold.

    With `negatives`, a clause may have k positive literals and that many negative ones.

    >>> result = bound(24)
    >>> result.b, result.source, result.min_size
    (77041, 'tree', 36)
    >>> bound(12).b, bound(12).best.count.upper
    (277, 216)
    """
    n, kind = variable_count(n), kind_for(k, monotone, negatives)
    return bound_for(n, threshold_for(n, threshold), kind)
