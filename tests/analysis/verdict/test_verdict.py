import dataclasses
import itertools
import math
import random
from collections import Counter

import pytest

import oracle
import sigma3
from sigma3.analysis.verdict.engines import ComparingCounts
from sigma3.analysis.verdict.queries import Resources
from sigma3.analysis.verdict.sieve import tiles
from workloads import block, generate


def assert_matches(result, n, circuit, t):
    verdict, cnfs, covered = oracle.truth(n, circuit, t)
    assert result.verdict == verdict
    assert [(cnf.tau, cnf.count) for cnf in result.cnfs] == cnfs
    assert (result.witness is None) == (verdict == "computes")
    if verdict == "accepts-light":
        assert len(result.witness.ones) < t
        assert oracle.table(n, circuit[result.witness.cnf - 1])[
            oracle.point_of(result.witness.ones)
        ]
    if verdict == "misses":
        assert len(result.witness.ones) >= t
        assert not oracle.union(n, circuit)[oracle.point_of(result.witness.ones)]
    return verdict, covered


def test_check_matches_brute_force():
    rng, seen = random.Random(1), Counter()
    for _ in range(450):
        n = rng.choice((0, 1, 1, *range(2, 13)))
        t = rng.choice((0, n, (n + 1) // 2, (n + 1) // 2, rng.randint(0, n)))
        circuit = oracle.random_circuit(rng, n, t)
        result = sigma3.check(circuit, t, n=n)
        verdict, covered = assert_matches(result, n, circuit, t)
        sound = verdict != "accepts-light"
        assert result.coverage.covered == (covered if sound else None)
        whole = sound and covered == math.comb(n, t)
        on_slice = sigma3.check(circuit, t, n=n, slice_only=True).verdict
        assert on_slice == ("covers-slice" if whole else verdict)
        seen[verdict, whole, result.monotone] += 1
    assert len(seen) == 7 and min(seen.values()) >= 10


def test_without_the_sieve_the_verdict_is_the_same():
    rng = random.Random(2)
    for _ in range(70):
        n = rng.randint(1, 9)
        t = rng.randint(0, n)
        circuit = oracle.random_circuit(rng, n, t)
        result = sigma3.check(circuit, t, n=n, reach=0)
        verdict, covered = assert_matches(result, n, circuit, t)
        if verdict != "accepts-light":
            assert result.coverage.at_least <= covered <= result.coverage.at_most


@pytest.mark.parametrize(
    ("n", "circuit", "t", "verdict"),
    [
        (1, [[[1]]], 1, "computes"),
        (3, [], 2, "misses"),
        (3, [], 0, "misses"),
        (3, [[]], 0, "computes"),
        (3, [[]], 1, "accepts-light"),
        (3, [[[]]], 3, "misses"),
        (2, [[[1, -1]]], 1, "accepts-light"),
        (2, [[[1, 1], [2], [2, -2]]], 2, "computes"),
        (3, [[[1], [2]]], 2, "misses"),
    ],
)
def test_degenerate_circuits(n, circuit, t, verdict):
    assert assert_matches(sigma3.check(circuit, t, n=n), n, circuit, t)[0] == verdict


@pytest.mark.parametrize(
    ("family", "verdict", "weight", "missed"),
    [
        ("cover", "computes", None, 0),
        ("holed", "misses", 14, 2),
        ("lifted", "misses", 17, 0),
        ("leaky", "accepts-light", 13, None),
    ],
)
def test_workloads_at_28(workload, family, verdict, weight, missed):
    result = sigma3.check(sigma3.read(workload(family, 28)))
    assert result.verdict == verdict
    assert (result.witness and len(result.witness.ones)) == weight
    assert result.coverage.covered == (None if missed is None else math.comb(28, 14) - missed)


@pytest.mark.parametrize("family", ["holed", "lifted"])
def test_the_result_does_not_depend_on_threads(family):
    circuit = generate(family, 24)[: 400 if family == "holed" else None]
    assert len({sigma3.check(circuit, jobs=jobs) for jobs in (1, 2, 5)}) == 1


def test_hundreds_of_variables():
    rng = random.Random(3)
    circuit = [block(200, rng) for _ in range(40)]
    result = sigma3.check(circuit)
    assert (result.verdict, len(result.witness.ones)) == ("misses", 100)
    assert (result.coverage.sum, result.coverage.covered) == (40 * 6**50, None)
    circuit[7].pop()
    assert sigma3.check(circuit).witness.cnf == 8


def test_a_cnf_too_hard_to_count_is_still_judged(monkeypatch):
    monkeypatch.setattr("sigma3.analysis.verdict.engines._steps_for_one_cnf", lambda _: 3_000_000)
    cnf = generate("glued", 200)[0]
    result = sigma3.check([cnf])
    assert (result.verdict, result.sound) == ("misses", True)
    assert result.cnfs == (sigma3.CnfCount(100, None, complete=False),)
    assert sigma3.check([cnf], 101).verdict == "accepts-light"


def test_unknown_where_nothing_cheap_decides(monkeypatch):
    monkeypatch.setattr("sigma3.analysis.costs.CONFLICT_BATCHES", 0)
    result = sigma3.check(generate("cover", 24), reach=0)
    assert (result.verdict, result.witness, result.coverage.covered) == ("unknown", None, None)
    assert (result.coverage.at_least, result.coverage.at_most) == (6**6, math.comb(24, 12))
    assert result.skipped_seconds > 0


def test_counting_finds_the_one_input_that_is_left():
    subsets = list(itertools.combinations(range(1, 8), 3))
    circuit = sigma3.Circuit(7, [[[v] for v in ones] for ones in subsets if ones != (2, 5, 6)])
    assert ComparingCounts._missed_input(Resources(circuit, 3, 1, sigma3.Control())) == (2, 5, 6)


def test_thin_slices_of_many_variables():
    n = 130
    bits = [[[v for v in range(1, n + 1) if v >> i & 1 == b] for b in (0, 1)] for i in range(8)]
    result = sigma3.check(bits, 2)
    assert (result.verdict, result.coverage.covered) == ("computes", math.comb(n, 2))
    assert not result.by_solver
    # Without the top bit, 1 and 129 are not told apart, nor 2 and 130.
    assert sigma3.check(bits[:7], 2).coverage.covered == math.comb(n, 2) - 2
    first_one = [[[v], *([-u] for u in range(1, v))] for v in range(1, 71)]
    assert sigma3.check(first_one, 1).verdict == "computes"
    first_one[0].append([-v for v in range(2, 40)] + [70])
    assert set(range(1, 40)) <= set(sigma3.check(first_one, 1).witness.ones)


def test_a_wrong_witness_is_a_fault_and_no_verdict(monkeypatch):
    monkeypatch.setattr(tiles.Sieve, "sift", lambda *_: tiles.Tally(1, (1, 2, 5, 6)))
    with pytest.raises(sigma3.Fault):
        sigma3.check(sigma3.read(oracle.EXAMPLES / "majority8.cnf"))


def test_a_stopped_check_is_partial_and_true():
    circuit, stages = generate("cover", 24), []

    def progress(stage, done, total):
        stages.append(stage)
        if stage.startswith("Sieving") and done:
            control.cancel()

    control = sigma3.Control(progress=progress)
    result = sigma3.check(circuit, control=control, jobs=1)
    assert (result.verdict, result.stopped, result.sound) == ("unknown", "interrupted", True)
    assert 0 < result.coverage.at_least < result.coverage.slice
    assert sigma3.check(circuit, control=sigma3.Control(timeout=0)).stopped == "timeout"


def test_results_are_frozen_and_arguments_checked():
    with pytest.raises(dataclasses.FrozenInstanceError):
        sigma3.check([[[1]]]).verdict = "misses"
    for bad in ({"threshold": 4}, {"threshold": -1}, {"k": 2}, {"jobs": 0}, {"n": 2}):
        with pytest.raises(sigma3.InputError):
            sigma3.check([[[1, 2, 3]]], **bad)


def test_easy_circuits_on_many_variables_are_not_sieved(monkeypatch):
    monkeypatch.delattr(tiles.Sieve, "sift")
    result = sigma3.check([[[1], [2], [3]]], 3, n=700)
    assert (result.verdict, result.coverage.covered) == ("misses", 1)
    monkeypatch.undo()
    monkeypatch.setattr("sigma3.analysis.verdict.blocks.structure.find_blocks", lambda *_: None)
    result = sigma3.check([[range(1, 49)], [[1], [-2]]], 1)
    assert (result.verdict, result.by_solver) == ("computes", True)
