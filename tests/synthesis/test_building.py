import math
import os
import random
from functools import cache

import pytest

import oracle
import sigma3
from sigma3.constructions import catalogue, records
from sigma3.constructions.mixes import best_mix, count_of
from workloads import generate


def assert_computes(found):
    circuit = found.circuit
    assert oracle.truth(circuit.n, oracle.clauses_of(circuit), found.threshold)[0] == "computes"
    assert found.lower_bound <= found.size


def test_formulas_are_sound_with_the_count_they_report():
    for n in range(12):
        for t in range(n + 1):
            for k in (1, 2, 3, 4, 5):
                built = sigma3.build_formula(n, k, t)
                tau, models = oracle.lightest(n, built.cnf.clauses)
                assert (tau, len(models)) == (t, built.count)
                assert built.cnf.width <= k and built.count <= built.upper_bound


def test_published_counts():
    assert [sigma3.build_formula(n).count for n in range(4, 15, 2)] == [6, 14, 36, 84, 216, 504]
    assert [sigma3.build_formula(n, 3, n - 3).count for n in range(5, 11)] == [
        7,
        14,
        23,
        36,
        54,
        75,
    ]
    assert [sigma3.build_formula(n, 4, n - 4).count for n in range(6, 11)] == [12, 28, 56, 96, 160]
    assert [sigma3.build_formula(2 * k, k).count for k in (4, 5, 6)] == [56, 201, 792]
    assert sigma3.build_formula(24, 4).size_rate == pytest.approx(1.2092, abs=1e-4)
    assert sigma3.build_formula(4000).count == 6**1000


@pytest.mark.parametrize("k", [2, 3, 4, 7])
def test_large_mixes_equal_the_exhaustive_best(k):
    @cache
    def best(n, t):
        fitting = (g for g in gadgets if 0 <= t - g.tau <= n - g.n)
        return max((g.count * best(n - g.n, t - g.tau) for g in fitting), default=1)

    for n, t in ((70, 35), (91, 46), (80, 30), (75, 52), (60, 57)):
        gadgets = catalogue.catalogue(n, t, sigma3.Kind(k, k, 0))
        best.cache_clear()
        assert count_of(best_mix(n, t, sigma3.Kind(k, k, 0))) >= best(n, t)


@pytest.mark.parametrize("name", sorted(os.listdir(catalogue.FOLDER)))
@pytest.mark.slow
def test_each_shipped_gadget_is_what_its_name_says(name):
    n, tau, k, negatives, count = catalogue.FILE_NAME.fullmatch(name).groups("0")
    (cnf,) = sigma3.read(os.path.join(catalogue.FOLDER, name)).cnfs
    found, models = oracle.lightest(cnf.n, cnf.clauses)
    assert (cnf.n, found, len(models), cnf.positive_width) == (int(n), int(tau), int(count), int(k))
    assert max(sum(v < 0 for v in clause) for clause in cnf.clauses) <= int(negatives)


def test_each_file_of_circuits_is_a_record():
    paths = {record.path for record in records.shipped_records()}
    assert paths == {os.path.join(records.FOLDER, name) for name in os.listdir(records.FOLDER)}


@pytest.mark.parametrize("record", records.shipped_records(), ids=str)
@pytest.mark.slow
def test_each_shipped_circuit_is_what_its_name_says(record):
    result = sigma3.check(record.restricted(record.n, record.threshold), record.threshold)
    assert result.verdict == "computes"
    assert (result.size, result.n, result.threshold, result.k) == record
    assert result.monotone


@pytest.mark.parametrize(
    ("n", "k", "t"), [(13, 3, 7), (15, 3, 8), (9, 2, 3), (12, 4, 8), (1, 3, 0)]
)
def test_fixing_variables_of_a_shipped_circuit(n, k, t):
    found = sigma3.build_circuit(n, k, t, shipped=True)
    assert_computes(found)
    assert found.size <= records.smallest_shipped(n, t, sigma3.Kind(k, k, k)).size
    with pytest.raises(sigma3.InputError, match="ships"):
        sigma3.build_circuit(40, k, shipped=True)


@pytest.mark.parametrize(
    ("n", "k", "t"), [(0, 3, 0), (1, 3, 1), (5, 1, 2), (7, 2, 4), (9, 3, 5), (10, 4, 3), (6, 3, 0)]
)
def test_circuits_compute(n, k, t):
    found = sigma3.build_circuit(n, k, t, effort=0.2)
    assert_computes(found)
    assert found.circuit.width <= k


def test_sixteen_variables_need_at_most_30_whatever_the_threads():
    one, two = (sigma3.build_circuit(16, effort=0.3, jobs=jobs) for jobs in (1, 2))
    assert one == two and one.size <= 30
    assert_computes(one)


def test_a_thin_slice_of_many_variables():
    found = sigma3.build_circuit(36, 12, 2)
    assert sigma3.check(found.circuit, 2).coverage.covered == math.comb(36, 2)
    with pytest.raises(sigma3.InputError, match="too large"):
        sigma3.build_circuit(100)


def test_a_gadget_with_negations_is_lifted():
    exactly_two = oracle.at_least([1, 2, 3, 4], 2) + oracle.at_least([-1, -2, -3, -4], 2)
    assert sigma3.build_formula(10, gadget=exactly_two).count == 6 * 6 * 2
    found = sigma3.build_circuit(8, gadget=exactly_two)
    assert_computes(found)
    assert not found.circuit.monotone and found.size <= 9 * 3
    for bad in ([[-1]], [[]], oracle.at_least(range(1, 10), 7)):
        with pytest.raises(sigma3.InputError, match="gadget"):
            sigma3.build_formula(8, gadget=bad)


def test_complete_keeps_the_circuit_and_prune_leaves_nothing_spare():
    rng = random.Random(1)
    for _ in range(60):
        n = rng.randint(1, 8)
        t = rng.randint(0, n)
        given = sigma3.Circuit(n, oracle.random_circuit(rng, n, t))
        verdict = oracle.truth(n, oracle.clauses_of(given), t)[0]
        if verdict != "computes":
            with pytest.raises(sigma3.Refuted):
                sigma3.prune(given, t)
        if verdict == "accepts-light":
            with pytest.raises(sigma3.Refuted):
                sigma3.complete(given, threshold=t)
            continue
        whole = sigma3.complete(given, threshold=t, effort=0.1)
        assert_computes(whole)
        assert whole.circuit.cnfs[: given.size] == given.cnfs
        assert (whole.size == given.size) == (verdict == "computes")
        lean = sigma3.prune(whole.circuit, t)
        assert_computes(lean)
        cnfs = oracle.clauses_of(lean.circuit)
        assert set(lean.circuit.cnfs) <= set(whole.circuit.cnfs)
        assert all(
            oracle.truth(n, cnfs[:i] + cnfs[i + 1 :], t)[0] == "misses" for i in range(len(cnfs))
        )


def test_one_cnf_mends_a_holed_cover():
    holed = generate("holed", 16)
    assert sigma3.complete(holed).size == len(holed) + 1


def test_a_stopped_build_gives_the_best_so_far():
    def progress(stage, *_):
        if stage == "Trying groups":
            control.cancel()

    control = sigma3.Control(progress=progress)
    found = sigma3.build_circuit(12, effort=math.inf, control=control)
    assert found.stopped == "interrupted"
    assert_computes(found)


def test_a_formula_with_negations_has_the_count_that_bound_names():
    found = sigma3.build_formula(20, 4, negatives=4)
    assert found.count == sigma3.bound(20, 4, negatives=4).best.count.lower >= 160**2
    assert found.cnf.kind.within(found.kind) and found.kind == sigma3.Kind(8, 4, 4)
    assert sigma3.build_formula(10, negatives=0).kind.monotone
    with pytest.raises(sigma3.InputError, match="not among"):
        sigma3.build_formula(20, 4, negatives=1, gadget=found.cnf)
