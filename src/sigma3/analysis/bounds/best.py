"""The one place that says what is known of the largest count and of the least size."""

import decimal
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache

from sigma3 import log
from sigma3.analysis.bounds.proved import proved_values
from sigma3.analysis.bounds.rules import Rules
from sigma3.circuits.kind import Kind
from sigma3.constructions.mixes import Mix, best_mix, count_of, described
from sigma3.constructions.records import smallest_shipped
from sigma3.display import Shown
from sigma3.numerals import binomial, brief, record_repr

_EULER_GAMMA_ABOVE = Fraction(57721566490153286061, 10**20)


@dataclass(frozen=True, repr=False)
class Bracket:
    """A value lies from `lower` to `upper`. `why` derives both, a sentence a step."""

    lower: int
    upper: int
    why: tuple[str, ...] = field(repr=False)

    __repr__ = record_repr

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class Best(Shown):
    """What is known for CNFs of one `kind` on n variables that accept no input lighter than t.

    `count` brackets S(n, t), the most inputs of weight t that one of them accepts. `size` brackets
    size(n, t), the fewest of them whose OR accepts every input of weight t or more.
    """

    n: int
    threshold: int
    kind: Kind
    count: Bracket
    size: Bracket


@cache
def rules_for(kind: Kind) -> Rules:
    return Rules(kind, proved_values())


@lru_cache(maxsize=64)
def _mix(n: int, t: int, kind: Kind) -> Mix:
    return best_mix(n, t, kind)


def _harmonic_at_most(count: int) -> Fraction:
    """1 + 1/2 + … + 1/count, or for a large count a rational just above it."""
    if count <= 100:
        return sum((Fraction(1, term) for term in range(1, count + 1)), Fraction())
    shift, context = max(0, count.bit_length() - 100), decimal.Context(prec=40)

    def logarithm_above(number: int) -> Fraction:  # `ln` is correctly rounded.
        return Fraction(context.next_plus(context.ln(decimal.Decimal(number))))

    logarithm = logarithm_above((count >> shift) + bool(shift)) + shift * logarithm_above(2)
    c = count >> shift  # The tail of Euler and Maclaurin's series falls as c grows.
    tail = Fraction(1, 2 * c) - Fraction(1, 12 * c**2) + Fraction(1, 120 * c**4)
    return logarithm + _EULER_GAMMA_ABOVE + tail


def _circuits(n: int, t: int, kind: Kind) -> Iterator[tuple[int, str]]:
    """Sizes that a circuit is known to reach, each with its reason."""
    total, count = binomial(n, t), count_of(_mix(n, t, Kind(kind.positive, kind.positive, 0)))
    copies = f"permuted copies of a monotone CNF with count {brief(count)}"
    if count == total:
        yield 1, "as one CNF accepts the whole slice"
    if record := smallest_shipped(n, t, kind):
        fixing = f" for n = {record.n}, with variables fixed" * (record.n != n)
        flags = f" -k {record.k}" * (record.k != 3) + f" --threshold {t}" * (t != (n + 1) // 2)
        yield (
            record.size,
            f"by the shipped circuit{fixing} (`sigma3 build circuit {n}{flags} --shipped`)",
        )
    yield total - count + 1, f"by {copies}, each with a new input"
    harmonic = _harmonic_at_most(count)
    greedy = total * harmonic.numerator // (count * harmonic.denominator)
    yield greedy, f"as a greedy cover by {copies} is no larger (Johnson, Lovász, Stein)"


@lru_cache(maxsize=256)
def best(n: int, t: int, kind: Kind) -> Best:
    rules, mix = rules_for(kind), _mix(n, t, kind)
    most, fewest = rules.count_at_most(n, t), rules.size_at_least(n, t)
    count, (size, reason) = count_of(mix), min(_circuits(n, t, kind), key=lambda known: known[0])
    rests_on = most.summary(), fewest.summary()
    log.info("for %s at n = %d, the count rests on %s, and the size on %s", kind, n, *rests_on)
    made = f"For {kind}, S({n}, {t}) ≥ {brief(count)}, by {described(mix) or 'the empty CNF'}."
    built = f"For {kind}, size({n}, {t}) ≤ {brief(size)}, {reason}."
    return Best(
        n,
        t,
        kind,
        Bracket(count, most.value, (*(step.sentence(kind) for step in most.chain()), made)),
        Bracket(fewest.value, size, (*(step.sentence(kind) for step in fewest.chain()), built)),
    )
