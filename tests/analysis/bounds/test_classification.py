import itertools
import math
import random

import networkx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import oracle
import sigma3
from sigma3 import Kind, _kernel
from sigma3.analysis.bounds import classification
from sigma3.analysis.bounds.rules import deriver_for

KINDS = [
    Kind(*limits)
    for limits in (
        (1, 1, 1),
        (2, 2, 0),
        (2, 2, 2),
        (3, 1, 2),
        (3, 2, 2),
        (3, 3, 0),
        (3, 3, 1),
        (3, 3, 3),
        (4, 2, 2),
        (4, 4, 4),
        (5, 3, 2),
    )
]


def listed(n, t, kind, least, jobs=1):
    return classification.Classifier(kind, jobs, sigma3.Control()).listing(n, t, least, math.inf)


def largest(n, t, kind):
    classifier = classification.Classifier(kind, 1, sigma3.Control())
    listings = (
        classifier.listing(n, t, least, math.inf) for least in range(math.comb(n, t), 0, -1)
    )
    return next(one for one in listings if one.families).count_at_most


def rejections(n, t, kind):
    """For every clause of the kind, the light inputs and those of weight t that falsify it."""
    for signs in itertools.product((0, 1, -1), repeat=n):
        plus, minus = (sum(1 << v for v in range(n) if signs[v] == s) for s in (1, -1))
        if Kind((plus | minus).bit_count(), plus.bit_count(), minus.bit_count()).within(kind):
            false = [x for x in range(1 << n) if x & (plus | minus) == minus]
            yield {x for x in false if x.bit_count() < t}, {x for x in false if x.bit_count() == t}


def by_maxsat(n, t, kind):
    problem, rejecting = WCNF(), {x: [] for x in range(1 << n) if x.bit_count() < t}
    for chosen, (light, heavy) in enumerate(rejections(n, t, kind), (1 << n) + 1):
        for x in light:
            rejecting[x].append(chosen)
        problem.extend([[-chosen, -x] for x in heavy])
    problem.extend(list(rejecting.values()))
    for x in range(1 << n):
        if x.bit_count() == t:
            problem.append([x], weight=1)
    with RC2(problem, solver="cd15", minz=True) as solver:
        solver.compute()
        return math.comb(n, t) - solver.cost


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_the_largest_count_is_maxsats(kind):
    for n in range(1, 7):
        for t in range(1, n + 1):
            count = largest(n, t, kind)
            assert count == by_maxsat(n, t, kind), (n, t)
            known = sigma3.bound(n, kind.width, t).best.count
            assert count <= deriver_for(kind).count_at_most(n, t).value and count <= known.upper


def canonical(n, family):
    return min(
        sorted(sum(1 << images[v] for v in range(n) if x >> v & 1) for x in family)
        for images in itertools.permutations(range(n))
    )


@pytest.mark.parametrize("kind", KINDS, ids=str)
@pytest.mark.parametrize(("n", "t"), [(4, 2), (5, 2), (5, 3)])
def test_the_list_has_each_maximal_family_once(n, t, kind):
    inputs, clauses = [x for x in range(1 << n) if x.bit_count() == t], [*rejections(n, t, kind)]
    light, maximal = sum(math.comb(n, w) for w in range(t)), []
    for size in range(len(inputs), 0, -1):
        for family in map(set, itertools.combinations(inputs, size)):
            if not any(family <= other for other in maximal):
                rejected = set().union(*(own for own, lost in clauses if not lost & family))
                maximal += [family] * (len(rejected) == light)
    classes = {tuple(canonical(n, family)) for family in maximal}
    for least in range(1, len(inputs) + 2):
        found = sorted(tuple(canonical(n, f)) for f in listed(n, t, kind, least).families)
        assert found == sorted(family for family in classes if len(family) >= least)


@pytest.mark.parametrize(
    ("k", "turan_numbers"),
    [
        (2, {n: (n - 1) ** 2 // 4 for n in range(3, 13)}),  # Mantel.
        (3, {4: 1, 5: 3, 6: 6, 7: 12, 8: 20, 9: 30}),
        (4, {5: 1, 6: 3, 7: 7, 8: 14}),
    ],
)
def test_published_turan_numbers(k, turan_numbers):
    """T(n, k + 1, k) edges are the fewest that force τ = n − k. The other k-sets count."""
    for n, edges in turan_numbers.items():
        assert largest(n, n - k, Kind(k, k, 0)) == math.comb(n, k) - edges


def test_published_numbers_of_extremal_graphs():
    """Turán's problem on 3-graphs has 2^(k − 2) extremal ones on 3k vertices (Kostochka)."""
    assert [len(listed(n, n - 3, Kind(3, 3, 0), c).families) for n, c in ((6, 14), (9, 54))] == [
        1,
        2,
    ]


def test_the_monotone_theorem_is_attained_and_not_exceeded():
    for n in range(2, 13):
        for t in range(-(-n // 3), n // 2 + 1):
            s = 3 * t - n
            count = 2 ** (s // 2) * 3**t * 7 ** (s % 2) // (3 ** (s // 2) * 9 ** (s % 2))
            assert {*map(len, listed(n, t, Kind(3, 3, 0), count).families)} == {count}


def test_neither_threads_nor_small_cases_change_the_list(monkeypatch):
    whole = listed(10, 5, Kind(3, 3, 3), 77)
    assert sorted(map(len, whole.families)) == [77, 77, 78, 78, 78, 78, 78, 82, 84]
    monkeypatch.setattr(classification, "_STEPS_PER_CASE", 20_000)
    one, two = (listed(10, 5, Kind(3, 3, 3), 77, jobs) for jobs in (1, 2))
    assert one.families == two.families and len(one.families) == len(whole.families)
    assert sorted(whole.file(family)[0] for family in one.families) == list(range(9))
    assert one.share_done == pytest.approx(1, abs=1e-3)


def test_isomorphism_agrees_with_networkx():
    def incidence(family):
        graph = networkx.Graph((("set", x), v) for x in family for v in range(6) if x >> v & 1)
        graph.add_nodes_from(range(6), variable=True)
        return graph

    rng, alike = random.Random(1), 0
    triples = [x for x in range(64) if x.bit_count() == 3]
    for _ in range(300):
        size = rng.randint(1, 6)
        first, second = (sorted(rng.sample(triples, size)) for _ in range(2))
        images = _kernel.Coloured(6, first).isomorphism_to(_kernel.Coloured(6, second))
        same = networkx.is_isomorphic(incidence(first), incidence(second), lambda a, b: a == b)
        assert (images is not None) == same
        if same:
            alike += 1
            assert (
                sorted(oracle.point_of(images[v - 1] + 1 for v in oracle.ones_of(x)) for x in first)
                == second
            )
    assert 50 < alike < 250
