"""What is known of the count and the size, and rates. Each sentence has its kind and threshold."""

import dataclasses
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from sigma3.analysis.bounds.rates import count_base, size_base
from sigma3.circuits.kind import Kind
from sigma3.numerals import digits
from sigma3.prose import Phrase, formula, number, plural
from sigma3.reports.phrases import weight_at_least

if TYPE_CHECKING:
    from sigma3.analysis.bounds.best import Best, Bracket

RATE_PLACES_IN_JSON = 9  # The last digits of a float may differ between machines.


def kind_json(kind: Kind) -> dict[str, int]:
    return dataclasses.asdict(kind)


def best_json(best: "Best") -> dict[str, Any]:
    def bracket(known: "Bracket") -> dict[str, Any]:
        return {"lower": digits(known.lower), "upper": digits(known.upper), "why": list(known.why)}

    return {
        "kind": kind_json(best.kind),
        "count": bracket(best.count),
        "size": bracket(best.size),
        "rate": best.rate._asdict() if best.rate else None,
    }


def kind_with_signs(kind: Kind) -> str:
    """The kind's name, where one with no limit on signs might be taken for a narrower."""
    return f"{kind} with any signs" if kind.any_signs else str(kind)


def _between(known: "Bracket") -> Phrase:
    if known.exact:
        return Phrase("exactly ", number(known.lower))
    return Phrase("at least ", number(known.lower), " and at most ", number(known.upper))


def size_clause(best: "Best") -> Phrase:
    """Of size(n, t)."""
    smallest = f"the smallest OR of {kind_with_signs(best.kind)} for "
    return Phrase(smallest, weight_at_least(best.threshold), " has size ", _between(best.size))


def count_clause(best: "Best") -> Phrase:
    """Of S(n, t)."""
    t = best.threshold
    none = Phrase(f"no {best.kind.name(plural=False)} with ", formula(f"τ ≥ {t}"))
    models = Phrase(plural(best.count.upper, "model"), f" of weight {t}")
    reached = "that many" if best.count.exact else number(best.count.lower)
    return Phrase(none, " has more than ", models, ", and one has ", reached)


def share_of_n(share: Fraction) -> str:
    """The threshold that a rate is for.

    >>> share_of_n(Fraction(3, 5))
    'the threshold 3n/5, not Majority'
    """
    if share == Fraction(1, 2):
        return "Majority (the threshold n/2)"
    multiple = f"{share.numerator}n" if share.numerator > 1 else "n"
    return f"the threshold {multiple}/{share.denominator}, not Majority"


def rate_clause(kind: Kind, n: int, tau: int, count: int) -> str:
    """What copies of one CNF give. Pre: 0 < τ < n."""
    counts = count_base(count, n)
    sizes = size_base(tau / n, counts)
    return (
        f"copies side by side give counts of {counts:.4f}^n, and ORs of about "
        f"{sizes:.4f}^n {kind} for {share_of_n(Fraction(tau, n))}"
    )
