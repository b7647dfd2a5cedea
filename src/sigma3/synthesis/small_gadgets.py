"""A search's first guess: the best CNFs on few variables, which it finds itself, side by side."""

from collections import Counter
from functools import cache, partial

from sigma3.analysis.bounds.classification import Classifier, Family
from sigma3.analysis.bounds.rules import Rules
from sigma3.constructions.catalogue import Clauses, Gadget, block
from sigma3.constructions.mixes import Mix
from sigma3.synthesis.spaces import Space

_MOST_VARIABLES, _STEPS_EACH = 8, 3_000_000


def _clauses(space: Space, family: Family) -> Clauses:
    return space.cnf_accepting(family).clauses


def _largest(space: Space, classifier: Classifier) -> Gadget | None:
    limit = classifier.steps + _STEPS_EACH
    for least in range(Rules(space.kind).count_at_most(space.n, space.t).value, 0, -1):
        if not (listing := classifier.listing(space.n, space.t, least, limit - classifier.steps)):
            break
        for family in listing.large(least):
            name = f"best({space.t} of {space.n})"
            return Gadget(name, space.n, space.t, len(family), 0, partial(_clauses, space, family))
    return None


def mix_of_small_optima(space: Space, classifier: Classifier) -> Mix:
    sizes = range(1, min(_MOST_VARIABLES, space.n - 1) + 1)
    slices = [
        (n, t) for n in sizes for t in range(max(1, n - space.n + space.t), min(n - 1, space.t) + 1)
    ]
    gadgets = [*filter(None, (_largest(Space(n, t, space.kind), classifier) for n, t in slices))]
    gadgets += block(1, 0), block(1, 1)

    @cache
    def best(n: int, t: int) -> tuple[int, tuple[Gadget, ...]]:
        fitting = (g for g in gadgets if 0 <= t - g.tau <= n - g.n)
        options = ((g, *best(n - g.n, t - g.tau)) for g in fitting)
        mixes = ((g.count * count, (g, *rest)) for g, count, rest in options)
        return max(mixes, key=lambda mix: mix[0], default=(1, ()))

    return Counter(best(space.n, space.t)[1])
