"""The bases between which the least size for Majority grows, for one kind of CNF.

Below is the best theorem for all n. Above is the best mix of gadgets with τ = n/2: copies of one
with the count c on m variables give counts of c^(n/m), and permuted copies of that CNF cover the
slice.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sigma3.analysis.bounds.weighted import BASE_PLACES, best_theorem, with_places
from sigma3.circuits.kind import Kind
from sigma3.constructions.catalogue import catalogue
from sigma3.constructions.mixes import Mix, count_of

# Gadgets for wider clauses would be slow to compare, and narrower ones are of the kind too.
_WIDEST_GADGET = 256
_LARGE_N = 10**6  # At which the catalogue has all the gadgets that suit Majority.


class Rate(NamedTuple):
    """The least size lies from `lower`^n to `upper`^n, up to polynomial factors.

    Both are decimal strings, rounded outwards.
    """

    lower: str
    upper: str


def _variables_of(mix: Mix) -> int:
    return sum(gadget.n * copies for gadget, copies in mix.items())


def _balanced_mixes(kind: Kind) -> Iterator[Mix]:
    """With τ half of the variables. As in any knapsack with two sizes, two gadgets are enough."""
    positive = min(kind.positive, _WIDEST_GADGET)
    gadgets = catalogue(_LARGE_N, _LARGE_N // 2, Kind(kind.width, positive, kind.negative))
    excess = {gadget: 2 * gadget.tau - gadget.n for gadget in gadgets}
    heavy = [gadget for gadget in gadgets if excess[gadget] > 0]
    light = [gadget for gadget in gadgets if excess[gadget] < 0]
    yield from (Counter({gadget: 1}) for gadget in gadgets if excess[gadget] == 0)
    for one, other in itertools.product(heavy, light):
        yield Counter({one: -excess[other], other: excess[one]})


def _logarithm_a_variable(mix: Mix) -> float:
    logarithm = sum(copies * math.log(gadget.count) for gadget, copies in mix.items())
    return logarithm / _variables_of(mix)


def _base_by_gadgets(kind: Kind) -> str:
    """2/c^(1/m), rounded up. Floats choose the mix and a start, and integers decide."""
    mix = max(_balanced_mixes(kind), key=_logarithm_a_variable)
    m = _variables_of(mix)
    count = count_of(mix)
    two = 2 * 10**BASE_PLACES
    scaled = math.floor(two / math.exp(_logarithm_a_variable(mix))) - 1
    while scaled**m * count < two**m:
        scaled += 1
    return with_places(scaled)


@cache
def majority_rate(kind: Kind) -> Rate:
    return Rate(best_theorem(kind).size_base(), _base_by_gadgets(kind))
