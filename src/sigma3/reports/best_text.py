"""What is known of the count and the size, and rates. Each sentence has its kind and threshold."""

import dataclasses
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from sigma3.analysis.bounds.rates import count_base, size_base
from sigma3.circuits.kind import Kind
from sigma3.numerals import brief, digits
from sigma3.reports.phrases import plural

if TYPE_CHECKING:
    from sigma3.analysis.bounds.best import Best, Bracket


def kind_json(kind: Kind) -> dict[str, int]:
    return dataclasses.asdict(kind)


def best_json(best: "Best") -> dict[str, Any]:
    def bracket(known: "Bracket") -> dict[str, Any]:
        return {"lower": digits(known.lower), "upper": digits(known.upper), "why": list(known.why)}

    return {"kind": kind_json(best.kind), "count": bracket(best.count), "size": bracket(best.size)}


def _between(known: "Bracket") -> str:
    if known.exact:
        return f"exactly {brief(known.lower)}"
    return f"at least {brief(known.lower)} and at most {brief(known.upper)}"


def size_clause(best: "Best") -> str:
    """Of size(n, t)."""
    signs = " with any signs" * best.kind.any_signs
    return (
        f"the smallest OR of {best.kind}{signs} for weight ≥ {best.threshold} has size "
        f"{_between(best.size)}"
    )


def count_clause(best: "Best") -> str:
    """Of S(n, t)."""
    t, count = best.threshold, best.count
    reached = "that many" if count.exact else brief(count.lower)
    return (
        f"no {best.kind.name(plural=False)} with τ ≥ {t} has more than "
        f"{plural(count.upper, 'model')} of weight {t}, and one has {reached}"
    )


def share_of_n(share: Fraction) -> str:
    """The threshold that a rate is for.

    >>> share_of_n(Fraction(3, 5))
    'the threshold 3n/5, not Majority'
    """
    if share == Fraction(1, 2):
        return "Majority (the threshold n/2)"
    return (
        f"the threshold {share.numerator if share.numerator > 1 else ''}n/{share.denominator}, "
        "not Majority"
    )


def rate_clause(kind: Kind, n: int, tau: int, count: int) -> str:
    """What copies of one CNF give. Pre: 0 < τ < n."""
    counts = count_base(count, n)
    return (
        f"copies side by side give counts of {counts:.4f}^n, and ORs of about "
        f"{size_base(tau / n, counts):.4f}^n {kind} for {share_of_n(Fraction(tau, n))}"
    )
