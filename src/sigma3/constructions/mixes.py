"""The mix of gadgets with the most models. On disjoint variables τ adds and counts multiply."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache

from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Cnf
from sigma3.constructions.catalogue import Gadget, block, catalogue, whole
from sigma3.errors import InputError

MAX_CLAUSES = 5_000_000

_SEARCHED_VARIABLES = 48  # The last so many are filled by exhaustive search.

Mix = Counter[Gadget]


def count_of(mix: Mix) -> int:
    return math.prod(gadget.count**copies for gadget, copies in mix.items())


def _bulk(n: int, t: int, gadgets: Sequence[Gadget]) -> Mix:
    """Most of a large formula: the best fractional mix, which needs only two kinds of gadget."""
    searched = max(_SEARCHED_VARIABLES, 3 * max(gadget.n for gadget in gadgets))
    best, shares = -1.0, list[tuple[Gadget, int, int]]()
    for a in gadgets if n > searched else ():
        for b in gadgets:
            determinant = a.n * b.tau - b.n * a.tau
            of_a, of_b = n * b.tau - b.n * t, a.n * t - n * a.tau
            if determinant > 0 and of_a >= 0 and of_b >= 0:
                value = (of_a * math.log(a.count) + of_b * math.log(b.count)) / determinant
                if value > best + 1e-9:
                    best, shares = value, [(a, of_a, determinant), (b, of_b, determinant)]
    return +Counter({g: share * (n - searched) // (over * n) for g, share, over in shares})


def best_mix(n: int, t: int, kind: Kind) -> Mix:
    """Gadgets of this kind on n variables in all, with τ = t."""
    if n == 0:
        return Counter()
    k, gadgets = kind.positive, _undominated(catalogue(n, t, kind))
    bulk = _bulk(n, t, gadgets)
    small = [gadget for gadget in gadgets if gadget.tau]

    @cache
    def best(n: int, t: int) -> tuple[int, tuple[Gadget, ...]]:
        if t * k <= n:
            return k**t, (block(k, 1),) * t + (block(1, 0),) * (n - t * k) if t else (block(n, 0),)
        one = whole(n, t, k)
        options: list[tuple[int, tuple[Gadget, ...]]] = [(one.count, (one,))] if one else []
        for gadget in () if n - t < k else small:
            # Tiny gadgets in a large formula would only multiply the cases.
            if 0 <= t - gadget.tau <= n - gadget.n and 12 * (gadget.n + 12) >= n:
                count, rest = best(n - gadget.n, t - gadget.tau)
                options.append((gadget.count * count, (gadget, *rest)))
        return max(options, key=lambda option: option[0], default=(1, _filler(n, t)))

    used_n = sum(gadget.n * copies for gadget, copies in bulk.items())
    used_t = sum(gadget.tau * copies for gadget, copies in bulk.items())
    return bulk + Counter(gadget for gadget in best(n - used_n, t - used_t)[1] if gadget.n)


def _filler(n: int, t: int) -> tuple[Gadget, ...]:
    return block(t, t), block(n - t, 0)


def _undominated(gadgets: Sequence[Gadget]) -> list[Gadget]:
    """Drops each gadget that another of its shape, or two smaller ones together, can match."""
    kept: dict[tuple[int, int], Gadget] = {}
    for gadget in sorted(gadgets, key=lambda gadget: (gadget.n, -gadget.count)):
        halves = (
            (one, kept.get((gadget.n - one.n, gadget.tau - one.tau))) for one in kept.values()
        )
        if not any(other and one.count * other.count >= gadget.count for one, other in halves):
            kept.setdefault((gadget.n, gadget.tau), gadget)
    return list(kept.values())


def mix_around(gadget: Gadget, n: int, t: int, kind: Kind) -> Mix:
    """As many copies of the gadget as fit, and the best mix for what is left."""
    zeros = gadget.n - gadget.tau
    copies = min(t // gadget.tau, (n - t) // zeros if zeros else n)
    if not copies:
        cause = f"the gadget, with τ = {gadget.tau} on {gadget.n} variables, does not fit"
        raise InputError(f"{cause} into threshold {t} on {n}: raise N, or give a smaller gadget")
    return Counter({gadget: copies}) + best_mix(
        n - copies * gadget.n, t - copies * gadget.tau, kind
    )


def side_by_side(mix: Mix, n: int) -> Cnf:
    if sum(gadget.length * copies for gadget, copies in mix.items()) > MAX_CLAUSES:
        raise InputError(f"the formula would have more than {MAX_CLAUSES:,} clauses: lower N or k")
    clauses, offset = [], 0
    for gadget, copies in mix.items():
        own = gadget.clauses()
        for _ in range(copies):
            clauses += [
                sorted((v + offset if v > 0 else v - offset for v in c), key=abs) for c in own
            ]
            offset += gadget.n
    return Cnf(n, clauses)


def described(mix: Mix) -> str:
    return ", ".join(f"{copies} × {gadget.name}" for gadget, copies in mix.items())
