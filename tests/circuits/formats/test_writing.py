import itertools
import random

import pytest
from cirbo.core.circuit import Circuit as CirboCircuit, gate
from dratify import check_proof, parse_dimacs
from pysat.formula import CNF
from pysat.solvers import Cadical195

import oracle
import sigma3

NAMES = [
    None,
    ("x1x2", "b", "c", "d", "e", "f"),
    ("x2", "x1", "a", "A", "x_3", "g1"),
    ("or", "x1", "x_2", "é é", 'q"#\\', "<b>\n"),
]


def random_circuits(count):
    rng = random.Random(1)
    for _ in range(count):
        n, names = rng.randint(1, 6), rng.choice(NAMES)
        cnfs = [oracle.random_cnf(rng, n) for _ in range(rng.randint(0, 3))]
        yield sigma3.Circuit(n, cnfs, names and names[:n])


def function_of(circuit):
    return circuit.n, list(oracle.union(circuit.n, oracle.clauses_of(circuit)))


@pytest.mark.parametrize("to", ["dimacs", "json", "formula", "latex", "bench"])
def test_round_trips_keep_the_function_n_and_names(to):
    for circuit in random_circuits(300):
        again = sigma3.parse(sigma3.convert(circuit, to, comment="two\nlines"))
        assert (function_of(again), again.names) == (function_of(circuit), circuit.names)
        if circuit.size and all(c.clauses and all(c.clauses) for c in circuit.cnfs):
            assert again.size == circuit.size


def test_hypergraphs_round_trip():
    circuit = sigma3.Circuit(5, [[[1, 2], [], [3]]])
    assert sigma3.parse(sigma3.convert(circuit, "hypergraph")) == circuit
    with pytest.raises(sigma3.InputError, match="monotone"):
        sigma3.convert([[[-1]]], "hypergraph")


def cirbo_table(netlist, n):
    inputs = (values[::-1] for values in itertools.product((False, True), repeat=n))
    return [netlist.evaluate(list(values))[0] for values in inputs]


def test_cirbo_loads_ours_and_we_load_cirbos():
    for circuit in random_circuits(60):
        theirs = CirboCircuit.from_bench_string(sigma3.convert(circuit, "bench"))
        assert (circuit.n, cirbo_table(theirs, circuit.n)) == function_of(circuit)
        assert function_of(sigma3.parse(theirs.format_circuit())) == function_of(circuit)


@pytest.mark.parametrize(
    "name", ["AND", "OR", "NAND", "NOR", "GT", "LT", "GEQ", "LEQ", "LNOT", "RNOT", "LIFF", "RIFF"]
)
def test_each_of_cirbos_gates(name):
    theirs = CirboCircuit.bare_circuit(2)
    theirs.emplace_gate("f", getattr(gate, name), tuple(theirs.inputs))
    theirs.mark_as_output("f")
    assert function_of(sigma3.parse(theirs.format_circuit())) == (2, cirbo_table(theirs, 2))


def test_the_queries_are_unsatisfiable_exactly_when_the_circuit_is_right():
    rng = random.Random(2)
    for _ in range(200):
        n = rng.randint(1, 7)
        t = rng.randint(0, n)
        circuit = sigma3.Circuit(n, oracle.random_circuit(rng, n, t))
        accepted, heavy = oracle.union(n, oracle.clauses_of(circuit)), oracle.weights(n) >= t
        for kind, wrong in (("soundness", accepted & ~heavy), ("completeness", heavy & ~accepted)):
            query = sigma3.parse(sigma3.convert(circuit, kind, threshold=t)).cnfs[0]
            with Cadical195() as solver:
                for clause in query.clauses:
                    solver.add_clause(clause)
                assert solver.solve() == wrong.any()
                ones = [v for v in (solver.get_model() or [])[:n] if v > 0]
                assert not wrong.any() or wrong[oracle.point_of(ones)]


@pytest.mark.parametrize("kind", ["soundness", "completeness"])
def test_an_outside_checker_accepts_cadicals_refutation(kind):
    text = sigma3.convert(sigma3.read(oracle.EXAMPLES / "majority8.cnf"), kind)
    with Cadical195(bootstrap_with=CNF(from_string=text), with_proof=True) as solver:
        assert not solver.solve()
        proof = "\n".join(solver.get_proof()) + "\n"
    result = check_proof(parse_dimacs(text), proof)
    assert result.ok and result.reached_empty
    assert not check_proof(parse_dimacs(text), "0\n").ok
