"""`prove`, `bound` and `build` draw on the same rules and constructions."""

import itertools
import json
import math
import random
from fractions import Fraction

import pytest

import sigma3


def test_halving_gives_the_rate_beyond_the_shipped_proofs(tmp_path):
    proof = sigma3.prove(17)
    assert proof.size_base.startswith("1.0351")
    assert sigma3.bound(100, k=17).best.rate.lower == proof.size_base
    sigma3.certify_proof(proof, tmp_path / "p.json")
    assert sigma3.verify(tmp_path / "p.json").valid


@pytest.mark.parametrize(
    ("n", "k", "size"), [(24, 12, 13), (100, 50, 51), (100, 101, 1), (60, 64, 1)]
)
def test_wide_clauses_give_small_circuits(n, k, size):
    assert sigma3.bound(n, k=k).best.size.upper == size


def test_the_upper_base_keeps_falling_with_the_width():
    bases = [Fraction(sigma3.bound(10, k=k).best.rate.upper) for k in (256, 257, 1000, 5000)]
    assert bases == sorted(bases, reverse=True) and bases[2] <= Fraction("1.002017")


def test_the_threshold_0_takes_one_cnf(command):
    built = command("build", "circuit", 13, "--threshold", 0, "--shipped", "--json")
    assert json.loads(built.stdout)["size"] == 1


def test_a_kind_that_allows_more_is_never_worse():
    rng = random.Random(1)
    for _ in range(40):
        n = rng.choice([rng.randint(1, 20), rng.randint(21, 70)])
        t = rng.choice([(n + 1) // 2, rng.randint(0, n)])
        widths = sorted({rng.randint(1, 6), rng.randint(1, 8), rng.randint(1, n + 1), n + 2, 300})
        known = {
            (k, negatives): sigma3.bound(n, threshold=t, k=k, negatives=min(k, negatives)).best
            for k in widths
            for negatives in (0, 1, 300)
        }
        for (less, narrow), (more, wide) in itertools.permutations(known.items(), 2):
            if less[0] <= more[0] and less[1] <= more[1]:
                where = n, t, less, more
                assert wide.size.lower <= narrow.size.lower, where
                assert wide.size.upper <= narrow.size.upper, where
                assert wide.count.lower >= narrow.count.lower, where
                assert wide.count.upper >= narrow.count.upper, where
        assert known[300, 0].count.lower == math.comb(n, t)


@pytest.mark.parametrize("k", [2, 3, 5, 7, 12])
def test_the_shipped_circuit_is_no_larger_than_the_construction_of_the_bound(k):
    for n, t in [(5, 1), (9, 9), (10, 3), (12, 6), (13, 0), (14, 7), (15, 11)]:
        built = sigma3.build_circuit(n, threshold=t, k=k, shipped=True)
        assert built.circuit.size <= sigma3.bound(n, threshold=t, k=k).best.size.upper, (n, t)
        assert sigma3.check(built.circuit, t).computes


def test_a_bound_is_no_weaker_than_the_released_one_in_its_last_digits():
    released = 57924583942974235608886198716729774873524434255214514
    assert sigma3.bound(300, k=2, threshold=199).best.count.upper <= released
