"""The one place that says what is known of the largest count and of the least size."""

import decimal
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache

from sigma3 import log
from sigma3.analysis.bounds.derivation import Construction, Derivation
from sigma3.analysis.bounds.majority_rate import Rate, majority_rate
from sigma3.analysis.bounds.proved import proved_values
from sigma3.analysis.bounds.rules import Rules
from sigma3.analysis.bounds.sentences import sentences
from sigma3.circuits.kind import Kind
from sigma3.constructions.mixes import Mix, best_mix, count_of, in_words
from sigma3.constructions.records import smallest_shipped
from sigma3.display import Shown
from sigma3.numerals import binomial, record_repr

_EULER_GAMMA_ABOVE = Fraction(57721566490153286061, 10**20)
_MOST_TERMS_SUMMED = 100  # Beyond that, the harmonic number's series is within 10^-12.
_LEADING_BITS = 100  # Of a count, for its logarithm. The others change it by less than 10^-29.
_LOGARITHM_DIGITS = 40  # More than those bits can tell apart.


@dataclass(frozen=True, repr=False)
class Bracket:
    """A value of which two ends are known.

    Attributes:
        lower: It is at least this.
        upper: It is at most this.
        exact: The two are equal.
        why: The derivation of both ends, a sentence a step.
        derivation: The steps and sources from which those sentences were made.

    Example:
        >>> count = sigma3.bound(12).best.count
        >>> count.lower, count.upper, count.exact
        (216, 216, True)
    """

    lower: int
    upper: int
    why: tuple[str, ...] = field(repr=False)
    derivation: Derivation | None = field(default=None, repr=False, compare=False)

    __repr__ = record_repr

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class Best(Shown):
    """All that sigma3 knows for the CNFs of one kind, one n and one threshold.

    Attributes:
        n: The number of variables.
        threshold: The least weight accepted, t.
        kind: The kind of CNF.
        count: A `Bracket` on S(n, t), the most inputs of weight t that one CNF accepts if it
            accepts none lighter.
        size: A `Bracket` on the fewest CNFs whose OR accepts exactly the inputs of weight t or
            more.
        rate: The bases `lower` and `upper` of the least size as n grows, as decimal strings. None
            unless the threshold is Majority's.

    Example:
        >>> best = sigma3.bound(12).best
        >>> best.size, best.rate.lower
        (Bracket(lower=5, upper=8), '1.277886')
    """

    n: int
    threshold: int
    kind: Kind
    count: Bracket
    size: Bracket

    @property
    def rate(self) -> Rate | None:
        """The bases of the least size as n grows. None unless the threshold is Majority's."""
        return majority_rate(self.kind) if self.threshold == (self.n + 1) // 2 else None


@cache
def rules_for(kind: Kind) -> Rules:
    return Rules(kind, proved_values())


@lru_cache(maxsize=64)
def _mix(n: int, t: int, kind: Kind) -> Mix:
    return best_mix(n, t, kind)


def _logarithm_above(number: int) -> Fraction:
    context = decimal.Context(prec=_LOGARITHM_DIGITS)
    nearest = context.ln(decimal.Decimal(number))  # `ln` is correctly rounded.
    return Fraction(context.next_plus(nearest))


def _harmonic_at_most(count: int) -> Fraction:
    """1 + 1/2 + … + 1/count, or for a large count a rational just above it."""
    if count <= _MOST_TERMS_SUMMED:
        return sum((Fraction(1, term) for term in range(1, count + 1)), Fraction())
    shift = max(0, count.bit_length() - _LEADING_BITS)
    leading = count >> shift
    rounded_up = leading + 1 if shift else leading
    logarithm = _logarithm_above(rounded_up) + shift * _logarithm_above(2)
    # The tail of Euler and Maclaurin's series falls as the count grows, so this one is no smaller.
    tail = Fraction(1, 2 * leading) - Fraction(1, 12 * leading**2) + Fraction(1, 120 * leading**4)
    return logarithm + _EULER_GAMMA_ABOVE + tail


def _circuits(n: int, t: int, kind: Kind) -> Iterator[Construction]:
    """Circuits that are known to exist, the plainest first."""
    total = binomial(n, t)
    monotone = Kind(kind.positive, kind.positive, 0)
    count = count_of(_mix(n, t, monotone))
    if count == total:
        yield Construction(n, t, 1, "one-cnf")
    if record := smallest_shipped(n, t, kind):
        yield Construction(n, t, record.size, "shipped", record=record)
    yield Construction(n, t, total - count + 1, "new-inputs", count_of_each=count)
    harmonic = _harmonic_at_most(count)
    greedy = total * harmonic.numerator // (count * harmonic.denominator)
    yield Construction(n, t, greedy, "greedy", count_of_each=count)


def _bracket(lower: int, upper: int, derivation: Derivation) -> Bracket:
    why = tuple(map(str, sentences(derivation)))
    return Bracket(lower, upper, why, derivation)


@lru_cache(maxsize=256)
def best(n: int, t: int, kind: Kind) -> Best:
    rules = rules_for(kind)
    most = rules.count_at_most(n, t)
    fewest = rules.size_at_least(n, t)
    mix = _mix(n, t, kind)
    cnf = Construction(n, t, count_of(mix), "mix", gadgets=in_words(mix))
    circuit = min(_circuits(n, t, kind), key=lambda built: built.value)
    rests_on = most.summary(), fewest.summary()
    log.info("for %s at n = %d, the count rests on %s, and the size on %s", kind, n, *rests_on)
    count = _bracket(cnf.value, most.value, Derivation(kind, tuple(most.chain()), cnf))
    size = _bracket(fewest.value, circuit.value, Derivation(kind, tuple(fewest.chain()), circuit))
    return Best(n, t, kind, count, size)
