"""Tables at any number of variables, stopped counts, and minimal models on bit sets."""

import itertools
import json
import math
import random

import pytest

import oracle
import sigma3
from sigma3 import _kernel
from sigma3.circuits.model import packed
from sigma3.enum import racing
from workloads import generate


def by_transfer(n, clauses, reach):
    """τ and the count of a band, by a pass from left to right."""
    states = {frozenset(): (0, 1)}
    for v in range(1, n + 1):
        ending, later = [c for c in clauses if max(map(abs, c)) == v], {}
        for (ones, (weight, count)), added in itertools.product(states.items(), ({v}, set())):
            ones |= added
            if all(any((x > 0) == (abs(x) in ones) for x in clause) for clause in ending):
                key, own = ones - {v - reach + 1}, weight + len(added)
                least, ways = later.get(key, (own, 0))
                later[key] = min(least, own), ways * (least <= own) + count * (own <= least)
        states = later
    tau = min((weight for weight, _ in states.values()), default=None)
    return tau, sum(count for weight, count in states.values() if weight == tau)


def shuffled(rng, n, clauses):
    names = rng.sample(range(1, n + 1), n)
    return sigma3.Cnf(n, clauses).permute(dict(enumerate(names, 1)))


@pytest.mark.parametrize("n", [20, 63, 64, 65, 127, 128, 129, 300])
def test_bands_match_a_transfer_matrix(n):
    rng = random.Random(n)
    for negating in (0, 0, 0.1, 0.25, 0.4):
        reach = rng.randint(3, 7)
        clauses = oracle.band(rng, n, reach, negating)
        cnf, (tau, count) = shuffled(rng, n, clauses), by_transfer(n, clauses, reach)
        assert sigma3.count(cnf) == sigma3.Count(n, tau, count)
        models = list(itertools.islice(sigma3.enumerate_models(cnf), 500))
        assert len(set(models)) == len(models) == min(count, 500)
        assert all(len(model) == tau and cnf.accepts(model) for model in models[::25])


def test_counts_of_many_limbs_and_weights_beyond_a_byte():
    rng = random.Random(1)
    ties = [[v - 1, v, v + 1] for v in range(4, 600, 4)]
    clauses = [c for v in range(1, 600, 4) for c in oracle.at_least(range(v, v + 4), 2)] + ties
    result = sigma3.count(shuffled(rng, 600, clauses))
    assert (result.tau, result.count) == by_transfer(600, clauses, 4) and result.count > 2**300
    # The hub is 0 in every model, but the tables learn that after its 400 leaves.
    star = [[1, v] for v in range(4, 404)] + [[-1, a * 2, b * 3] for a in (1, -1) for b in (1, -1)]
    assert sigma3.count(star) == sigma3.Count(403, 400, 1)
    windmill = [c for v in range(2, 1202, 2) for c in oracle.at_least([1, v, v + 1], 2)]
    assert sigma3.count(windmill) == sigma3.Count(1201, 601, 2**600)
    assert sigma3.count(generate("chain", 30_000)[0]) == sigma3.Count(30_000, 15_000, 15_001)


def test_rounds_and_threads_give_the_same_count():
    cnf = generate("glued", 88)[0]
    assert len({sigma3.count(cnf, memory=m, jobs=j) for m, j in ((1024, 1), (1, 1), (4, 2))}) == 1


def test_walks_and_searches_join_into_one_list():
    path = [[v, v + 1] for v in range(1, 40)]
    cnf = sigma3.Cnf(84, [*path, *([a + 40, b + 40] for a, b in path), [81, 82, 83], [84]])
    models = list(sigma3.enumerate_models(cnf))
    assert len(set(models)) == len(models) == 21 * 21 * 3 and all(map(cnf.accepts, models))


@pytest.mark.parametrize("family", ["dense", "signed"])
def test_a_stopped_count_brackets_tau(family):
    cnf = sigma3.Cnf(160, generate(family, 160)[0])
    with pytest.raises(sigma3.Stopped, match="τ") as stop:
        sigma3.count(cnf, control=sigma3.Control(timeout=0.2))
    (least, most), model = stop.value.tau_range, stop.value.model
    assert least <= most == len(model) < 160 and cnf.accepts(model)
    rng = random.Random(3)
    for _ in range(60):
        clauses = oracle.random_cnf(rng, 8)
        model = racing.a_light_model(small := sigma3.Cnf(8, clauses))
        assert oracle.lightest(8, clauses)[0] is None if model is None else small._holds({*model})


def test_minimal_transversals_on_bit_sets_match_the_counters():
    rng = random.Random(4)
    for _ in range(60):
        n = rng.choice((1, 6, 14, 63, 64, 70))
        names, edges = rng.sample(range(1, n + 1), min(n, 14)), rng.choice((0, 5, 63, 64, 130))
        cnf = sigma3.Cnf(n, [rng.choices(names, k=rng.randint(2, 7)) for _ in range(edges)])
        both = (_kernel.Transversals, _kernel.MinimalModels)
        ours, theirs = (
            sorted(iter(kind(n, packed(cnf), (), lambda: None).next_model, None)) for kind in both
        )
        assert ours == theirs
    assert len(list(sigma3.enumerate_models(generate("dual", 20)[0], which="minimal"))) == 10
    all_triples = oracle.at_least(range(1, 13), 10)
    assert len(list(sigma3.enumerate_models(all_triples, which="minimal"))) == math.comb(12, 10)


def test_a_count_that_is_stopped_at_once_still_gives_json(command):
    done = command("count", oracle.EXAMPLES / "turan6.cnf", "--timeout", "0", "--json")
    assert done.returncode == 3 and json.loads(done.stdout)["tau_range"][0] <= 3
