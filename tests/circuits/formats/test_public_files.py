"""Public benchmark files, with answers from clingo, d4 and the literature."""

import json

import pytest

import sigma3

ANSWERS = {  # τ, the count, and the number of minimal models where that is known.
    "uf20-01.cnf": (7, 2, 4),
    "uf20-02.cnf": (5, 1, 2),
    "uf50-01.cnf": (19, 1, 1),
    "uf75-01.cnf": (25, 1, None),
    "uf100-01.cnf": (47, 1, None),
    "uuf50-01_crlf.cnf": (None, 0, 0),
    "aim-50-1_6-yes1-1.cnf": (29, 1, None),
    "par8-1-c.cnf": (26, 1, None),
    "hole6.cnf": (None, 0, None),
    "pret60_25.cnf": (None, 0, None),
    "ganak_freevars.cnf": (0, 1, 1),
    "ganak_projected.cnf": (2, 2, 2),
    "data.9": (5, 54, 54),
    "data.27": (18, 2106, 46332),
    "data.45": (30, 9, None),
    "bremen_subgraph_20.hgr": (9, 28, None),
    "bremen_subgraph_100.hgr": (29, 256, None),
    "ac_200k.dat": (1, 43, 253),
    "win100.dat": (1, 4, 287),
    "matching32.dat": (16, 65536, 65536),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_counts_and_models(public, name):
    circuit, (tau, count, minimal) = sigma3.read(public / name), ANSWERS[name]
    assert bool(circuit.warnings) == (name in ("pret60_25.cnf", "ganak_projected.cnf"))
    assert sigma3.count(circuit) == sigma3.Count(circuit.n, tau, count)
    assert len(set(sigma3.enumerate_models(circuit))) == count
    assert sigma3.solve(circuit).satisfiable == bool(count)
    if minimal is not None:
        models = list(sigma3.enumerate_models(circuit, which="minimal"))
        assert len(models) == len(set(models)) == minimal


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("rd53.pla", "3 outputs"),
        ("cirbo_simple_circuit.bench", "gate 'z1[34]'.*not OR-AND-OR"),
        ("s27.bench", "sequential"),
        ("dubois100.cnf", "800 clauses, but 598"),
        ("test1.gcnf", "group CNF"),
    ],
)
def test_refusals(public, name, cause):
    with pytest.raises(sigma3.InputError, match=cause):
        sigma3.read(public / name)


def test_netlists(public, command):
    def check(name, *options):
        return json.loads(command("check", public / name, "--json", *options).stdout)

    rd53 = check("rd53.pla", "--output", 1, "--threshold", 4)
    assert (rd53["verdict"], rd53["size"]) == ("computes", 5)
    sym = check("9sym.pla", "--threshold", 3)
    assert (sym["verdict"], sym["coverage"]["covered"]) == ("misses", "84")
    assert len(sym["witness"]["ones"]) >= 7
    blif = check("majority.blif")
    assert (blif["verdict"], [blif["names"][v - 1] for v in blif["witness"]["ones"]]) == (
        "accepts-light",
        ["d"],
    )
    c17 = check("c17.bench", "--output", 22)
    assert (c17["verdict"], c17["size"], c17["n"]) == ("accepts-light", 2, 5)


def test_a_steiner_system_certifies(public, tmp_path):
    circuit = sigma3.read(public / "data.27")
    sigma3.certify(circuit, sigma3.count(circuit), tmp_path / "c.json")
    assert "is 18, with 2106 models" in sigma3.verify(tmp_path / "c.json", circuit).findings[0]
