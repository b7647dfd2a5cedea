"""The search behind `tools/ship_records.py`, against values that are proved."""

import csv
import functools
import json
import random

import pytest

import oracle
import sigma3
from records import proving, storing
from records.cells import Cell
from records.clause_search import ClauseSearch
from records.designs import Base, Design, Group


@pytest.fixture(scope="module")
def search(tmp_path_factory):
    flags = ["-Wall", "-Wextra", "-Wshadow", "-Werror", "-D_GLIBCXX_ASSERTIONS"]
    return ClauseSearch(tmp_path_factory.mktemp("search"), flags)


def test_the_clause_search_meets_the_proved_values_and_never_beats_them(search):
    """On 8 variables at width 3, the largest count is 36 and the least size is 3."""
    cell = Cell(8, 4, 3)
    trivial = Group(8)
    fullest = search.run("cnf", cell, Design(trivial, [Base(trivial)]), 3e5, seed=1)
    assert sigma3.count(fullest.design.bases[0].cnf()) == sigma3.Count(8, 4, 36)
    assert fullest.missing * 70 == 70 - 36

    too_small = search.run("circuit", cell, Design(trivial, [Base(trivial)] * 2), 3e5, seed=1)
    assert too_small.missing > 0

    turn = Group(8, [(1, 2, 0, 4, 5, 3, 6, 7)])
    found = search.run("circuit", cell, Design(turn, [Base(trivial)]), 3e6, seed=1)
    circuit = found.design.circuit()
    assert (found.missing, circuit.size, circuit.width) == (0, 3, 3)
    assert oracle.truth(8, oracle.clauses_of(circuit), 4)[0] == "computes"


def test_a_design_under_a_subgroup_is_the_same_circuit():
    rng = random.Random(1)
    group = Group(6, [(1, 2, 3, 4, 0, 5), (0, 2, 4, 1, 3, 5)])
    stabiliser = Group(6, [(0, 4, 3, 2, 1, 5)])
    design = Design(group, [Base(stabiliser, [0b000011, 0b010001]), Base(group, [0b100000])])
    images = sigma3.Circuit(6, [[[1, 2], [1, 5]], [[6]]]).orbit(["(1 2 3 4 5)", "(2 3 5 4)"])
    expected = {frozenset(map(frozenset, cnf.clauses)) for cnf in images}
    for _ in range(20):
        looser = design.under(group.random_subgroup(rng))
        assert looser.size == 20 // 2 + 1
        assert {frozenset(map(frozenset, cnf.clauses)) for cnf in looser.circuit()} == expected


def test_a_wrong_circuit_is_not_stored(monkeypatch):
    monkeypatch.delattr(storing, "_write_compressed")
    with pytest.raises(sigma3.Refuted):
        storing.offer_circuit(Cell(8, 4, 3), sigma3.Circuit(8, [[[1, 2, 3]]]), "a test")


def test_an_upper_bound_is_stored_with_a_command_that_proves_it(monkeypatch, tmp_path, command):
    monkeypatch.setattr(proving, "_FILE", tmp_path / "proved.csv")
    monkeypatch.setattr(proving, "proved_values", functools.cache(tuple))
    proving.lower_the_upper_bound(Cell(7, 2, 4), monotone=False, effort=1)
    with open(tmp_path / "proved.csv") as file:
        (row,) = csv.DictReader(file)
    found = json.loads(command(*row["command"].split()[1:], "--json").stdout)
    assert (found["n"], found["threshold"], found["kind"]["width"]) == (7, 2, 4)
    assert int(row["value"]) == int(found["upper_bound"]) == 13
    assert row["quick_to_verify"] == "yes"
