"""Upper bounds on S(n, t) and lower bounds on size(n, t), derived from theorems and proved values.

S is the largest count of a sound CNF of one kind, and size the fewest such CNFs that compute the
threshold function. docs/mathematics.md states the rules.
"""

import math
from collections.abc import Callable, Iterable, Iterator

from sigma3.analysis.bounds.derivation import Step as Step
from sigma3.analysis.bounds.proved import Proved
from sigma3.analysis.bounds.recurrences import theorem1_bases
from sigma3.analysis.bounds.theorems import by_theorem, exact_monotone_bound, shadow_bound
from sigma3.analysis.bounds.weighted import Shipped, proofs_for, shipped_proofs
from sigma3.circuits.kind import Kind
from sigma3.numerals import binomial

_MOST_PROVED = 16  # No proved value has more variables.
_MOST_STEPWISE = 64  # Up to here, rounding down after each variable is worth the time.
_MOST_ZEROS_SEARCHED = 1000  # Beyond it, each bound is slow, so only the turn itself is tried.
_SPARE_BITS = 2  # Far more than floating point errs by in the length of a bound.
_AROUND_A_TURN = range(-1, 3)  # Rounding may favour a neighbour.
_SHARE_OF_MARKING = 0.4  # A value of t/n that picks the regime in which the marking bound turns.


def _averaged(before: Step, n: int, t: int) -> Step:
    """Two averagings in a row become one where the rounding between them gained nothing."""

    def step(premise: Step) -> Step:
        value = binomial(n, t) * premise.value // binomial(premise.n, premise.t)
        return Step(n, t, value, "average", premise)

    if before.rule == "average" and before.premise:
        return min(step(before.premise), step(before), key=lambda option: option.value)
    return step(before)


class Rules:
    """The best derivations for one kind, from `proved` values and `proofs` for all n.

    By default those are all the shipped proofs. Unless `citing`, it uses no theorem that sigma3
    only evaluates. On a tie, a derivation that cites none wins, then the shorter.
    """

    def __init__(
        self,
        kind: Kind,
        proved: Iterable[Proved] = (),
        proofs: Iterable[Shipped] | None = None,
        citing: bool = True,
    ) -> None:
        self._kind = kind
        self._proved = [fact for fact in proved if kind.within(fact.kind)]
        self._proofs = proofs_for(kind, shipped_proofs() if proofs is None else proofs)
        self._citing = citing
        self._counts: dict[tuple[int, int], Step] = {}
        self._sizes: dict[tuple[int, int], Step] = {}

    def _smaller(self, n: int, t: int) -> list[tuple[int, int]]:
        """The slices, with some variables fixed, that the rules start from."""
        zeros = n - t
        if n <= _MOST_PROVED:
            return [(n - 1, t - 1), (n - 1, t)] if t and zeros else []
        ones = min(t, max(_MOST_PROVED // 2, _MOST_PROVED - zeros))
        thresholds = [t - 1] if n <= _MOST_STEPWISE else self._sharpest(zeros)
        starts = [(zeros + j, j) for j in thresholds if 0 <= j < t]
        return [*starts, (_MOST_PROVED, ones)]

    def _sharpest(self, zeros: int) -> list[int]:
        """The thresholds, for so many 0s, where a theorem allows the least share of the slice."""
        turns = {proof.theorem.sharpest_threshold(zeros) for proof in self._proofs}
        if self._kind.positive <= 3 < self._kind.width:  # Near t = n/3, marking is the sharper.
            factor = math.prod(theorem1_bases(_SHARE_OF_MARKING))
            turns.add(int(zeros / (factor - 1)))
        offsets = _AROUND_A_TURN if zeros < _MOST_ZEROS_SEARCHED else (0,)
        return sorted({turn + offset for turn in turns for offset in offsets})

    def _branched(self, before: Step, times: int) -> Step:
        value = before.value * self._kind.positive**times
        premise = before.premise if before.rule == "branch" else before
        return Step(before.n + times, before.t + times, value, "branch", premise)

    def _cited_options(self, n: int, t: int) -> Iterator[Step]:
        kind = self._kind
        # The paper's theorems are slow to evaluate. A test shows that on all the slices which are
        # taken stepwise, they add nothing to the tight bound at width 3.
        if kind.width > 3 or n > _MOST_STEPWISE:
            for theorem, value in by_theorem(n, t, kind).items():
                if theorem not in ("shadow", "monotone"):  # "exact-monotone" is never weaker.
                    yield Step(n, t, value, theorem)
        if kind.width <= 3 and kind.monotone and 3 * t >= n:
            yield Step(n, t, exact_monotone_bound(n, t), "exact-monotone")

    def _weighted_options(self, n: int, t: int, to_beat: int) -> Iterator[Step]:
        """Those that may be the least. The others can have a million bits, which take seconds."""
        lengths = [proof.theorem.bits_of_count(n, t) for proof in self._proofs]
        longest = min([to_beat.bit_length(), *lengths]) + _SPARE_BITS
        for proof, length in zip(self._proofs, lengths, strict=True):
            if length <= longest:
                yield Step(n, t, proof.theorem.count_at_most(n, t), "weighted", proof=proof)

    def _other_count_options(self, n: int, t: int) -> Iterator[Step]:
        """The shadow bound comes first."""
        zeros = n - t
        yield Step(n, t, shadow_bound(n, max(1, self._kind.positive), t), "shadow")
        for fact in self._proved:
            if fact.quantity == "count" and t <= fact.t and zeros <= fact.n - fact.t:
                known = Step(fact.n, fact.t, fact.value, "classify", None, fact.command)
                yield known if n == fact.n else Step(n, t, fact.value, "pad", known)
        for before in (self.count_at_most(*smaller) for smaller in self._smaller(n, t)):
            yield _averaged(before, n, t)
            if before.n - before.t == zeros:
                yield self._branched(before, t - before.t)
        if self._citing:
            yield from self._cited_options(n, t)

    def count_at_most(self, n: int, t: int) -> Step:
        if (n, t) not in self._counts:
            shadow, *others = self._other_count_options(n, t)
            to_beat = min(step.value for step in [shadow, *others])
            weighted = self._weighted_options(n, t, to_beat)
            self._counts[n, t] = _surest(min, [shadow, *weighted, *others])
        return self._counts[n, t]

    def _size_options(self, n: int, t: int) -> Iterator[Step]:
        count = self.count_at_most(n, t)
        yield Step(n, t, -(-binomial(n, t) // count.value), "divide", count)
        for fact in self._proved:
            if (fact.quantity, fact.n, fact.t) == ("size", n, t):
                yield Step(n, t, fact.value, "refute", None, fact.command)
        for before in (self.size_at_least(*smaller) for smaller in self._smaller(n, t)):
            premise = before.premise if before.rule == "restrict" else before
            yield Step(n, t, before.value, "restrict", premise)

    def size_at_least(self, n: int, t: int) -> Step:
        if (n, t) not in self._sizes:
            self._sizes[n, t] = _surest(max, [*self._size_options(n, t)])
        return self._sizes[n, t]


def _surest(best: Callable[[Iterable[int]], int], options: list[Step]) -> Step:
    value = best(step.value for step in options)
    tied = [step for step in options if step.value == value]
    return min(tied, key=_doubt) if len(tied) > 1 else tied[0]


def _doubt(step: Step) -> tuple[bool, bool, int]:
    chain = step.chain()
    return chain[0].rule == "refute", step.cited, len(chain)
