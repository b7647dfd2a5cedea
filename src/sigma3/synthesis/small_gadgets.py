"""A search's first guess: the best CNFs on few variables, which it finds itself, side by side."""

from collections.abc import Iterator
from functools import partial

from sigma3.analysis.bounds.classification import Classifier, Family
from sigma3.analysis.bounds.rules import Rules
from sigma3.constructions.catalogue import Clauses, Gadget, block
from sigma3.constructions.mixes import Mix, fullest_mix
from sigma3.synthesis.spaces import Space

# Larger gadgets would give a better guess, but classifying them would be a search of its own.
_MOST_VARIABLES = 8
# A slice that takes more steps to classify gives no gadget.
_STEPS_EACH = 3_000_000


def _clauses(space: Space, family: Family) -> Clauses:
    return space.cnf_accepting(family).clauses


def _largest(space: Space, classifier: Classifier) -> Gadget | None:
    """Asks for ever smaller counts, from the upper bound down, until a family has one."""
    limit = classifier.steps + _STEPS_EACH
    upper = Rules(space.kind).count_at_most(space.n, space.t).value
    for least in range(upper, 0, -1):
        listing = classifier.listing(space.n, space.t, least, limit - classifier.steps)
        if not listing:
            return None
        if families := listing.large(least):
            name = f"best({space.t} of {space.n})"
            clauses = partial(_clauses, space, families[0])
            description = f"the best CNF on {space.n} variables with τ = {space.t}"
            return Gadget(name, space.n, space.t, len(families[0]), 0, clauses, description)
    return None


def _smaller_spaces(space: Space) -> Iterator[Space]:
    """Those whose models have both 1s and 0s, and no more of either than `space` has."""
    zeros = space.n - space.t
    for n in range(1, min(_MOST_VARIABLES, space.n - 1) + 1):
        for t in range(max(1, n - zeros), min(n - 1, space.t) + 1):
            yield Space(n, t, space.kind)


def mix_of_small_optima(space: Space, classifier: Classifier) -> Mix:
    optima = (_largest(smaller, classifier) for smaller in _smaller_spaces(space))
    gadgets = [*filter(None, optima), block(1, 0), block(1, 1)]
    return fullest_mix(space.n, space.t, lambda n, t: gadgets)
