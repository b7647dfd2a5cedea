import io
import itertools
import math
import random

import numpy as np
import pytest
from pysat.formula import CNF, WCNF, CNFPlus

import oracle
import sigma3
from sigma3.certificates import checker
from workloads import generate

ALGORITHMS = ("auto", "tree", "sat")


def bits(point, n):
    return "".join(str(point >> i & 1) for i in range(n))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_lightest_models_match_brute_force(algorithm):
    rng = random.Random(1)
    for _ in range(1500 if algorithm == "auto" else 250):
        n = rng.randint(0, 12 if algorithm == "auto" else 9)
        cnf, start = oracle.random_cnf(rng, n), rng.choice((0, rng.getrandbits(n)))
        tau, models = oracle.lightest(n, cnf, start)
        given = {"n": n, "start": bits(start, n), "algorithm": algorithm, "seed": rng.randrange(9)}
        assert sigma3.count(cnf, **given) == sigma3.Count(n, tau, len(models)), cnf
        assert sorted(sigma3.enumerate_models(cnf, **given)) == models, cnf


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_minimal_and_maximal_models_match_brute_force(algorithm):
    rng = random.Random(2)
    for _ in range(1000 if algorithm == "auto" else 200):
        n = rng.randint(0, 9)
        cnf, start = oracle.random_cnf(rng, n), rng.choice((0, 0, rng.getrandbits(n)))
        given = {"n": n, "start": bits(start, n), "algorithm": algorithm}
        for which, centre in (("minimal", start), ("maximal", start ^ (1 << n) - 1)):
            found = sorted(sigma3.enumerate_models(cnf, which=which, **given))
            assert found == oracle.minimal(n, cnf, centre), cnf


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_model_is_not_minimal_though_no_single_variable_is_spare(algorithm):
    cnf = [[1, 3], [-1, 2], [1, -2], [3, -1]]  # {1, 2, 3} is a model, and so is {3}.
    assert list(sigma3.enumerate_models(cnf, which="minimal", algorithm=algorithm)) == [(3,)]


def test_not_all_equal_matches_brute_force():
    rng = random.Random(3)
    for _ in range(200):
        n = rng.randint(1, 9)
        cnf = [c for c in oracle.random_cnf(rng, n) if len(set(c)) > 1]
        accepted = oracle.table(n, cnf)
        points = np.flatnonzero(accepted & accepted[::-1])
        tau = min(map(int, np.bitwise_count(points)), default=None)
        models = sorted(oracle.ones_of(p) for p in points if int(p).bit_count() == tau)
        assert sigma3.count(cnf, n=n, nae=True) == sigma3.Count(n, tau, len(models))
        assert sorted(sigma3.enumerate_models(cnf, n=n, nae=True)) == models


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_promise(algorithm):
    cnf = oracle.at_least([1, 2, 3, 4], 2)
    assert len(list(sigma3.enumerate_models(cnf, distance=2, algorithm=algorithm))) == 6
    assert list(sigma3.enumerate_models(cnf, distance=1, algorithm=algorithm)) == []
    with pytest.raises(sigma3.PromiseBroken) as broken:
        sigma3.enumerate_models(cnf, distance=3, algorithm=algorithm)
    assert len(broken.value.model) == 2


def banded(rng, n, negative):
    """Connected but narrow, so that the Python search finishes at any n."""
    cnf = []
    for first in range(1, n - 3):
        window = range(first, first + 5)
        cnf.append([-v if rng.random() < negative else v for v in rng.sample(window, 3)])
        cnf.append([first, first + 1, first + 2])
        cnf += oracle.at_least(rng.sample(window, 4), 2) * (rng.random() < 0.15)
    return cnf


@pytest.mark.parametrize("n", [20, 40, 64, 65, 128, 129])
def test_each_representation_convinces_the_checker(certified, n):
    rng = random.Random(n)
    for negative in (0, 0.3, 0.6):
        cnf = banded(rng, n, negative)
        result = sigma3.count(cnf)
        assert checker.verify(certified(cnf, result))
        models = list(itertools.islice(sigma3.enumerate_models(cnf), 300))
        assert len(set(models)) == min(300, result.count)
        assert all(len(m) == result.tau and sigma3.Cnf(n, cnf).accepts(m) for m in models)


def test_a_wide_formula_on_many_variables_matches_the_solver():
    rng = random.Random(4)
    for _ in range(5):
        cnf = [
            [v if rng.random() < 0.99 else -v for v in rng.sample(range(1, 151), 50)]
            for _ in range(25)
        ]
        expected = sorted(sigma3.enumerate_models(cnf, algorithm="sat"))
        assert sorted(sigma3.enumerate_models(cnf)) == expected
        assert sigma3.count(cnf).count == len(expected)


@pytest.mark.parametrize("family", ["glued", "signed", "dense"])
def test_medium_formulas_match_the_truth_table(family):
    for seed in range(4):
        cnf = generate(family, 16, seed)[0]
        tau, models = oracle.lightest(16, cnf)
        assert sigma3.count(cnf, n=16) == sigma3.Count(16, tau, len(models))
        assert sorted(sigma3.enumerate_models(cnf, n=16)) == models


@pytest.mark.parametrize(
    ("family", "n", "tau", "count"),
    [  # As d4 and a BDD count them.
        ("glued", 40, 20, 5216337),
        ("glued", 80, 40, 16249109190077),
        ("signed", 64, 32, 820932155),
        ("dense", 50, 29, 5),
        ("steiner", 45, 29, 1260),
    ],
)
def test_counts_of_other_solvers(family, n, tau, count):
    assert sigma3.count(generate(family, n)[0]) == sigma3.Count(n, tau, count)


def test_a_full_cache_changes_nothing():
    cnf = generate("glued", 64)[0]
    assert sigma3.count(cnf, memory=1) == sigma3.count(cnf)
    small = generate("glued", 36)[0]
    lines = io.BytesIO()
    assert sigma3.enumerate_models(small, memory=1).write(lines) == sigma3.count(small).count
    assert len(set(lines.getvalue().splitlines())) == sigma3.count(small).count


def test_closed_forms_at_large_n():
    result = sigma3.count(generate("block", 26000)[0])
    assert (result.tau, result.count) == (13000, 6**6500)
    assert repr(result) == "Count(n=26000, tau=13000, count=9.61894…e5057)"
    path = [[v, v + 1] for v in range(1, 6000)]  # An even path has n/2 + 1 least vertex covers.
    assert sigma3.count(path) == sigma3.Count(6000, 3000, 3001)
    assert sigma3.count(oracle.at_least(range(1, 41), 38)).count == math.comb(40, 2)
    assert sigma3.count(oracle.at_least(range(1, 301), 299)).count == 300
    assert sigma3.count([list(range(1, 5001))]).count == 5000


@pytest.mark.parametrize("n", [8, 600])
def test_written_lines_are_the_models(n):
    cnf = [[1, 2], [n - 1, n, 3]]
    text = io.BytesIO()
    assert sigma3.enumerate_models(cnf).write(text, 5) == 5
    written = [tuple(map(int, line.split(b" "))) for line in text.getvalue().splitlines()]
    assert written == list(sigma3.enumerate_models(cnf))[:5]


def test_lists_arrays_and_pysat_formulas():
    cnf = [[1, 2], [2, 3]]
    for form in (cnf, np.array(cnf), CNF(from_clauses=cnf), sigma3.Circuit(3, [cnf]), iter(cnf)):
        assert sigma3.count(form) == sigma3.Count(3, 1, 1)
    assert sigma3.check(np.array([[[1], [2]], [[1], [3]], [[2], [3]]])).verdict == "computes"
    assert sigma3.check(CNF(from_clauses=oracle.at_least([1, 2, 3], 2))).verdict == "computes"
    weighted, cardinal = WCNF(), CNFPlus()
    weighted.append([1], weight=2)
    cardinal.append([[1, 2], 1], is_atmost=True)
    for bad in (
        weighted,
        cardinal,
        [[1, 0]],
        [[1.0]],
        [[True]],
        [1, 2],
        "1 2",
        np.eye(2, dtype=int),
    ):
        with pytest.raises(sigma3.InputError):
            sigma3.count(bad)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_solve_matches_brute_force(algorithm):
    rng = random.Random(5)
    for _ in range(200):
        n = rng.randint(0, 8)
        cnf, start, radius = oracle.random_cnf(rng, n), rng.getrandbits(n), rng.randint(0, n)
        tau, nearest = oracle.lightest(n, cnf, start)
        result = sigma3.solve(cnf, n=n, algorithm=algorithm)
        assert result.satisfiable == (tau is not None)
        assert not result.satisfiable or oracle.table(n, cnf)[oracle.point_of(result.model)]
        local = sigma3.solve(cnf, n=n, start=bits(start, n), radius=radius, algorithm=algorithm)
        assert local.model in (nearest if tau is not None and tau <= radius else [None])


def test_padding_keeps_what_proposition_2_says():
    rng = random.Random(6)
    for _ in range(200):
        n = rng.randint(4, 8)
        cnf = [c for c in oracle.random_cnf(rng, n) if len(set(c)) <= 3]
        padded = sigma3.pad(cnf, 3, n=n)
        assert {len(clause) for clause in padded.clauses} <= {3}
        assert padded.monotone or not sigma3.Cnf(n, cnf).monotone
        before, after = oracle.table(n, cnf), oracle.table(n, padded.clauses)
        assert not (before & ~after).any()
        tau = oracle.lightest(n, cnf)[0]
        if tau is not None and tau <= n - 3:
            assert oracle.lightest(n, padded.clauses) == oracle.lightest(n, cnf)
