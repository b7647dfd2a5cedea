import itertools

import numpy as np
import pytest

import oracle
import sigma3
from sigma3.analysis.bounds.classification import Classifier
from sigma3.analysis.bounds.rules import proved_values
from sigma3.circuits.kind import kind_for
from sigma3.circuits.queries import NoModel
from sigma3.synthesis.circuit_search import circuit_of_size, too_few
from sigma3.synthesis.formula_moves import cnf_with_count
from sigma3.synthesis.spaces import Space


def assert_sound(found):
    tau, models = oracle.lightest(found.cnf.n, found.cnf.clauses)
    assert (tau, len(models)) == (found.threshold, found.count)


@pytest.mark.parametrize(
    ("n", "t", "k", "count"),
    [
        (4, 2, 3, 6),
        (5, 3, 3, 10),
        (6, 3, 2, 8),
        (7, 3, 3, 18),
        (8, 4, 2, 16),
        (8, 4, 3, 36),
        (5, 2, 3, 7),
        (6, 3, 3, 14),
        (7, 4, 3, 23),
        (8, 5, 3, 36),
        (9, 6, 3, 54),
        (6, 2, 4, 12),
        (7, 3, 4, 28),
        (8, 4, 4, 56),
        (3, 0, 2, 1),
        (3, 3, 2, 1),
        (0, 0, 3, 1),
    ],
)
def test_known_values_are_found_and_proved(n, t, k, count):
    found = sigma3.search_formula(n, k, t)
    assert (found.count, found.optimal) == (count, True)
    assert found.cnf.width <= k
    assert_sound(found)


@pytest.mark.parametrize(("n", "t", "k", "count"), [(10, 7, 3, 75), (9, 4, 4, 70), (9, 3, 5, 54)])
def test_larger_known_values_are_found(n, t, k, count):
    found = sigma3.search_formula(n, k, t, monotone=True, effort=0.1)
    assert found.count == count <= found.upper_bound and found.cnf.monotone
    assert_sound(found)


def best_by_brute_force(n, t, allowed):
    """Tries every set of heavy inputs, with all the clauses that accept it."""
    signs = itertools.product((0, 1, -1), repeat=n)
    clauses = [[s * v for v, s in enumerate(row, 1) if s] for row in signs if allowed(row)]
    tables = np.array([oracle.table(n, [clause]) for clause in clauses])
    heavy, light = np.flatnonzero(oracle.weights(n) == t), oracle.weights(n) < t
    for size in range(len(heavy), 0, -1):
        for chosen in itertools.combinations(heavy, size):
            if not tables[tables[:, chosen].all(axis=1)].all(axis=0)[light].any():
                return size
    return 0


@pytest.mark.parametrize("negatives", [None, 0, 1, 2])
def test_the_solver_and_the_search_match_brute_force(negatives):
    for n, t, k in itertools.product((4, 5), (1, 2, 3, 4), (1, 2, 3)):

        def allowed(row, k=k):
            if negatives is None:
                return row.count(1) + row.count(-1) <= k
            return row.count(1) <= k and row.count(-1) <= negatives

        space, best = (
            Space(n, t, kind_for(k, negatives=negatives)),
            best_by_brute_force(n, t, allowed),
        )
        assert cnf_with_count(space, best + 1, (), 50, sigma3.Control()) is NoModel.NONE_EXISTS
        cnf = cnf_with_count(space, best, (), 50, sigma3.Control())
        assert len(oracle.lightest(n, cnf.clauses)[1]) == best
        found = sigma3.search_formula(n, k, t, negatives=negatives)
        assert (found.count, found.upper_bound) == (best, best)


def test_a_prescribed_symmetry_is_kept_and_proves_nothing_general():
    found = sigma3.search_formula(6, symmetry=["(1 2 3 4 5)"])
    clauses = set(map(frozenset, found.cnf.clauses))
    turn = {s * v: s * (v % 5 + 1 if v < 6 else 6) for v in range(1, 7) for s in (1, -1)}
    assert {frozenset(map(turn.get, clause)) for clause in clauses} == clauses
    assert found.count < found.upper_bound == 14 and not found.optimal
    assert_sound(found)
    with pytest.raises(sigma3.InputError, match="disjoint"):
        sigma3.search_formula(6, symmetry=["(1 2)(2 3)"])


def test_threads_do_not_change_the_result_and_a_timeout_still_gives_one():
    results = {sigma3.search_formula(8, 4, 3, negatives=1, effort=0, jobs=jobs) for jobs in (1, 2)}
    assert len(results) == 1
    stopped = sigma3.search_formula(14, control=sigma3.Control(timeout=0))
    assert (stopped.stopped, stopped.optimal) == ("timeout", False)
    assert_sound(stopped)


@pytest.mark.parametrize(
    ("n", "k", "size"),
    [(4, 2, 2), (5, 2, 2), (6, 2, 3), (5, 3, 1), (6, 3, 2), (7, 3, 2), (8, 3, 3)],
)
def test_least_sizes(n, k, size):
    found = sigma3.search_circuit(n, k, afresh=True)
    assert (found.size, found.optimal) == (size, True)
    space, control = Space(n, (n + 1) // 2, kind_for(k)), sigma3.Control()
    for circuit in (found.circuit, circuit_of_size(space, size, 200, control)):
        assert oracle.truth(n, oracle.clauses_of(circuit), space.t)[0] == "computes"
        assert circuit.width <= k
    assert circuit_of_size(space, size - 1, 200, control) is NoModel.NONE_EXISTS
    classifier = Classifier(space.kind, 1, control)
    assert n > 6 or not too_few(space, size, classifier, 1, control)
    assert size == 1 or too_few(space, size - 1, classifier, 1, control)


def test_refuting_by_links(monkeypatch):
    """Where the slice has too many classes, those of a link make the cases."""
    space, control = Space(7, 4, kind_for(2)), sigma3.Control()
    classifier = Classifier(space.kind, 1, control)
    listing = classifier.listing
    monkeypatch.setattr(classifier, "listing", lambda n, *rest: n < 7 and listing(n, *rest))
    assert [too_few(space, size, classifier, 1, control) for size in (3, 4)] == [True, False]


@pytest.mark.parametrize(
    ("n", "t", "count", "classes"), [(9, 4, 42, 2), (10, 5, 84, 1), (4, 0, 1, 1)]
)
def test_all_classes_with_no_shipped_value(monkeypatch, n, t, count, classes):
    monkeypatch.setattr("sigma3.analysis.bounds.rules.open", None, raising=False)
    proved_values.cache_clear()
    found = sigma3.search_formula(n, 3, t, all_classes=True)
    assert (found.count, found.optimal, len(found.classes)) == (count, True, classes)
    for cnf in found.classes:
        tau, models = oracle.lightest(n, cnf.clauses)
        assert (tau, len(models), cnf.kind.within(found.kind)) == (t, count, True)
