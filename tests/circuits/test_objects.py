"""Objects of other libraries: one numbering for a whole circuit, or a refusal by name."""

import collections
import itertools
import json
import pickle
import random
import types

import networkx
import numpy as np
import pytest
import sympy
from pysat import formula as pysat

import oracle
import sigma3
from sigma3 import Circuit, Cnf, InputError

x0, x1, x2, x3 = sympy.symbols("x0:4")


def test_expressions_in_a_list_share_their_numbering(tmp_path):
    wrong = [x0 & x1, x0 & x2, x2 & x3]
    result = sigma3.check(wrong)
    assert (result.verdict, result.n, result.circuit.labels) == ("misses", 4, (x0, x1, x2, x3))
    witness = result.circuit.labelled(result.witness.ones)
    assert not sympy.Or(*wrong).subs({x: x in witness for x in result.circuit.labels})
    sigma3.certify(wrong, result, tmp_path / "c.json")
    assert sigma3.verify(tmp_path / "c.json", wrong).claims["verdict"] == "misses"
    assert sigma3.check([x0 & x1, x0 & x2, x1 & x2]).computes
    assert Circuit(4, wrong) == result.circuit
    assert sigma3.complete(wrong).circuit.labels == (x0, x1, x2, x3)


def test_graphs_in_a_list_share_their_numbering():
    circuit = sigma3.as_circuit([networkx.Graph([(0, 1)]), networkx.Graph([(1, 2)])])
    assert (oracle.clauses_of(circuit), circuit.labels) == ([((1, 2),), ((2, 3),)], (0, 1, 2))
    assert "vertex v is variable v + 1" in circuit.warnings[0]
    assert "the vertices {0}" in str(sigma3.check([networkx.Graph([(0, 0)]), circuit[1:]]))


def test_the_labels_come_back():
    path = networkx.path_graph(3)
    models = sigma3.enumerate_models(path)
    assert (models.labels, list(models)) == ((0, 1, 2), [(2,)])
    assert list(sigma3.enumerate_models(path).labelled()) == [(1,)]
    assert list(sigma3.missed([path], 1).labelled()) == [(0,), (2,)]
    grid = sigma3.as_circuit(networkx.grid_2d_graph(1, 3))
    assert grid.labelled(sigma3.solve(grid).model) == ((0, 1),)
    assert pickle.loads(pickle.dumps(grid[:1])).labels == grid.labels
    assert sigma3.as_circuit(x1 & x3, 4).labels == (x1, "x2", x3, "x4")
    assert sigma3.as_circuit([[[1, 3]]]).labels == (1, 2, 3)
    with pytest.raises(InputError, match="from 1 to 3"):
        grid.labelled([0])


def test_parsed_circuits_are_joined_by_their_labels():
    for texts in (["x1 & x2", "x0 & x1", "x0 & x2"], ["b & c", "a & b", "a & c"]):
        first, second, third = map(sigma3.parse, texts)
        assert sigma3.check([first, second, third]).computes
        assert sigma3.check(first | second | third).computes
        stating_n = [sigma3.parse(text, n=3) for text in texts]
        assert sigma3.check(stating_n).computes
    named = sigma3.parse("a & b | a & c")
    assert sigma3.check(named | named[0].orbit("(1 2 3)")).computes
    with_numbers = sigma3.check(named | Cnf(3, [[2], [3]]))
    assert with_numbers.computes and "1 is taken for a" in with_numbers.circuit.warnings[0]


def test_a_cnf_keeps_the_labels_of_its_circuit():
    for texts in (["x0 & x1 | x0 & x2", "x2 & x3"], ["a & b | a & c", "d & (c | b)"]):
        first, second = map(sigma3.parse, texts)
        for circuit in ([*first, *second], first | second[0], [first, second]):
            result = sigma3.check(circuit)
            assert (result.verdict, result.n) == ("misses", 4)
    assert sigma3.count(sigma3.parse("a | b")[0] & sigma3.parse("b | c")[0]).count == 1
    assert sigma3.convert(sigma3.parse("a | b")[0]) == "p cnf 2 1\n1 2 0\n"


def test_names_that_list_the_labels_give_their_order():
    a, b, c = sympy.symbols("a b c")
    assert oracle.clauses_of(Circuit(3, [a, b], ["c", "b", "a"])) == [((3,),), ((2,),)]
    assert oracle.clauses_of(Circuit(3, [c, a, b], ["p", "q", "r"]))[0] == ((3,),)
    with pytest.raises(InputError, match="not 'b'"):
        Circuit(2, [a, b], ["a", "q"])


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ([x0 & x1, [[1], [2]]], "by number"),
        ([networkx.path_graph(2), Cnf(2, [[1]])], "by number"),
        ([sigma3.parse("x0 & x1"), sigma3.parse("x0 & x2"), [[2], [3]]], "by number"),
        ([sigma3.parse("x_1 & x_2"), sigma3.parse("x_1 & y")], "one variable or two"),
        ([networkx.Graph([(1, "1")])], "both written '1'"),
        ([sympy.Symbol("a"), sympy.Symbol("a", real=True)], "both written 'a'"),
    ],
)
def test_what_has_no_one_numbering_is_refused(members, cause):
    with pytest.raises(InputError, match=cause):
        sigma3.check(members)


class Dnf:
    clauses = ((1, 2), (1, 3), (2, 3))

    def __iter__(self):
        return iter(self.clauses)


def strangers():
    a, b, c = map(pysat.Atom, "abc")
    clausified = a & b | a & c | b & c
    clausified.clausify()
    constrained = pysat.CNFPlus()
    constrained.append([[1, 2], 1], is_atmost=True)
    lookalike = types.SimpleNamespace(clauses=[[1]], nv=1)
    mapping = collections.ChainMap({(1, 2): 5})
    formulas = [a, ~a, a & b & c, (a | b) & (b | c), clausified, pysat.WCNF(), constrained]
    return [*formulas, lookalike, Dnf(), mapping, x1 + x2]


@pytest.mark.parametrize("stranger", strangers(), ids=lambda value: type(value).__name__)
def test_other_types_are_refused_by_name(stranger):
    for way_in in (
        sigma3.check,
        sigma3.count,
        sigma3.convert,
        lambda value: sigma3.check([value]),
        lambda value: sigma3.count([value]),
        lambda value: Cnf(6, value),
        lambda value: Circuit(6, value),
        lambda value: sigma3.build_formula(6, gadget=value),
    ):
        with pytest.raises(InputError, match=type(stranger).__name__):
            way_in(stranger)


def test_a_graph_is_no_clause_and_a_mapping_no_start():
    with pytest.raises(InputError, match="Graph"):
        sigma3.count([networkx.Graph([(1, 2)])])
    with pytest.raises(InputError, match="no labels"):
        Cnf(2, networkx.Graph([((1, 2), (2, 1))]))
    for start in ({0: 1, 1: 0}, {0, 1}):
        with pytest.raises(InputError):
            sigma3.count([[1, 2]], start=start)


def test_a_permutation_takes_variables_by_name(command):
    circuit = sigma3.parse("x1 & x2 & ~x4")
    assert circuit.permute("(x1 x4)") == circuit.permute("(1 4)")
    assert sigma3.as_circuit(x0 & ~x1).permute({x0: x1, x1: x0}).accepts(["x1"])
    by_name, by_number = (
        command("convert", "-", "--to", "json", "--symmetry", cycle, stdin="x1 & ~x4").stdout
        for cycle in ("(x1 x4)", "(1 4)")
    )
    assert by_name == by_number and len(json.loads(by_name)["cnfs"]) == 2


def spelled(cnf, name):
    def literal(v):
        return name(v) if v > 0 else f"~{name(-v)}"

    return " & ".join(f"({' | '.join(map(literal, clause))})" for clause in cnf)


def in_sympy(cnf, name):
    def literal(v):
        return sympy.Symbol(name(v)) if v > 0 else ~sympy.Symbol(name(-v))

    return sympy.And(*(sympy.Or(*map(literal, clause)) for clause in cnf))


def written(folder, texts):
    paths = [folder / f"{index}.txt" for index in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def every_form(n, cnfs, folder):
    """Each with a function that gives a variable's label."""
    circuit = Circuit(n, cnfs)
    yield cnfs, str
    yield (map(tuple, cnf) for cnf in cnfs), str
    yield [{*map(frozenset, cnf)} for cnf in cnfs], str
    yield [[np.array(clause) for clause in cnf] for cnf in cnfs], str
    yield [pysat.CNF(from_clauses=cnf) for cnf in cnfs], str
    yield list(circuit), str
    yield sigma3.parse(str(cnfs), format="lists"), str
    for format in ("dimacs", "json"):
        yield sigma3.parse(sigma3.convert(circuit, format)), str
    for name in (lambda v: f"x{v}", lambda v: f"x{v - 1}", lambda v: f"v{7 * (n - v)}"):
        texts = [spelled(cnf, name) for cnf in cnfs]
        expressions = [in_sympy(cnf, name) for cnf in cnfs]
        yield expressions, name
        yield Circuit(n, expressions), name
        yield sigma3.parse("\n".join(texts)), name
        yield [sigma3.parse(text) for text in texts], name
        yield [sigma3.parse(text, n=n)[0] for text in texts], name
        yield [sigma3.parse(texts[0]), *expressions[1:]], name
        yield sigma3.read(written(folder, texts)), name
    if circuit.monotone and circuit.width <= 2:
        for node in (lambda v: v, lambda v: v - 1, lambda v: f"v{n - v}", lambda v: (v % 2, v)):
            edges = [[(node(c[0]), node(c[-1])) for c in cnf] for cnf in cnfs]
            yield [networkx.Graph(own) for own in edges], node
            if not isinstance(node(1), tuple):
                texts = ["".join(f"{u} {v}\n" for u, v in own) for own in edges]
                yield sigma3.read(written(folder, texts), format="edges"), node
                yield [sigma3.parse(text, format="edges") for text in texts], node


def test_one_circuit_in_every_form_has_one_answer(tmp_path):
    rng = random.Random(1)
    seen = collections.Counter()
    while seen.total() < 1500:
        n = rng.randint(2, 5)
        t = (n + 1) // 2
        cnfs = oracle.random_circuit(rng, n, t)[:6]
        if rng.random() < 0.4:
            subsets = itertools.combinations(range(1, n + 1), t)
            cnfs = [[[v] for v in ones] for ones in subsets if rng.random() < 0.9]
        cnfs = [[c for c in cnf if len(c) == len({*map(abs, c)})] for cnf in cnfs]
        used = {abs(v) for cnf in cnfs for clause in cnf for v in clause}
        if len(used) < n or not all(cnf and all(cnf) for cnf in cnfs):
            continue
        verdict, counts, _ = oracle.truth(n, cnfs, t)
        table = oracle.union(n, cnfs)
        for form, label in every_form(n, cnfs, tmp_path):
            result = sigma3.check(form)
            assert (result.n, result.verdict) == (n, verdict), (cnfs, form)
            assert [(cnf.tau, cnf.count) for cnf in result.cnfs] == counts
            if result.witness:
                true = set(map(str, result.circuit.labelled(result.witness.ones)))
                ones = [v for v in range(1, n + 1) if str(label(v)) in true]
                assert len(ones) == len(true) and table[oracle.point_of(ones)] != (len(ones) >= t)
            seen[verdict] += 1
    assert len(seen) == 3 and min(seen.values()) > 50


TURAN = sigma3.read(oracle.EXAMPLES / "turan6.cnf")
CALLS = [
    lambda i: sigma3.theorem1(i(100), i(50)),
    lambda i: [f(i(90), i(60)) for f in (sigma3.m2, sigma3.m_prime)],
    lambda i: [f(i(9), i(6)) for f in (sigma3.m2_recurrence, sigma3.m_prime_recurrence)],
    lambda i: [f(i(50), i(30), i(9)) for f in (sigma3.l_closed, sigma3.l_recurrence)],
    lambda i: sigma3.Surd(i(7), i(3), i(2)) ** i(90) * i(5),
    lambda i: sigma3.bound(i(100), i(4), i(40), negatives=i(1)).best,
    lambda i: sigma3.check(TURAN, i(3), n=i(6), k=i(3), jobs=i(2), memory=i(64), seed=i(1)),
    lambda i: sigma3.check([[[v] for v in range(1, 61)]], n=i(100), seed=i(1)),
    lambda i: sigma3.count(TURAN, algorithm="tree", seed=i(1)),
    lambda i: list(sigma3.enumerate_models(TURAN, distance=i(3), memory=i(64))),
    lambda i: sigma3.solve(TURAN, radius=i(3)),
    lambda i: sigma3.tree(TURAN, trials=i(3), max_nodes=i(99), seed=i(1)).trials,
    lambda i: sigma3.pad([[i(1)]], i(2), n=i(3)) & sigma3.at_least(i(1), [i(2)], n=i(3)),
    lambda i: sigma3.build_formula(i(100), i(3), i(50)).count,
    lambda i: sigma3.build_circuit(i(6), i(3), i(3), effort=i(1), jobs=i(1), seed=i(2)),
    lambda i: sigma3.search_formula(i(5), i(3), i(3), effort=i(1), seed=i(2)),
    lambda i: sigma3.search_circuit(i(4), i(2), i(2), effort=i(1), seed=i(2)),
]


@pytest.mark.parametrize("call", CALLS)
def test_whole_numbers_of_other_libraries_are_as_pythons(call):
    for integer in (np.int64, np.uint8, sympy.Integer):
        assert call(integer) == call(int)


def test_the_helpers_of_a_negation_are_no_variables():
    rng = random.Random(3)
    for _ in range(100):
        clauses = [clause for clause in oracle.random_cnf(rng, 5) if clause] + [[1, 5]]
        negation = sigma3.as_circuit([pysat.CNF(from_clauses=clauses).negate()])
        accepted = oracle.union(5, oracle.clauses_of(negation))
        assert negation.n == 5 and list(accepted) == list(~oracle.union(5, [clauses]))
    negation = pysat.CNF(from_clauses=[[-1, -2], [-1, -3], [-2, -3]]).negate()
    assert sigma3.check([negation]).computes
    negation.append([1])
    with pytest.raises(sigma3.InputError, match="auxvars"):
        sigma3.check([negation])


def test_a_comparison_of_sympy_is_a_constraint():
    symbols = x1, x2, x3 = sympy.symbols("x1:4")
    assert sigma3.count(x1 + x2 + x3 >= 2) == sigma3.Count(3, 2, 3)
    relations = (sympy.Ge, sympy.Gt, sympy.Le, sympy.Lt, sympy.Eq)
    sides = ((x1 + x2 + x3, sympy.Rational(3, 2)), (x1 + x2, x3), (2, x1 - x2 + x3 + 1))
    for relation, (left, right) in itertools.product(relations, sides):
        comparison = relation(left, right)
        circuit = sigma3.as_circuit(comparison, 3)
        for bits in itertools.product((0, 1), repeat=3):
            holds = comparison.subs(dict(zip(symbols, bits, strict=True)))
            assert circuit.accepts("".join(map(str, bits))) == holds
    assert sigma3.check((x1 + x2 >= 2) | ((x1 + x2 >= 1) & x3)).computes
    for misfit in (2 * x1 + x2 >= 2, x1 * x2 >= 1, sympy.Ne(x1 + x2, 1)):
        with pytest.raises(sigma3.InputError, match="is not read"):
            sigma3.count(misfit)


@pytest.mark.parametrize("spelling", ["x_1", "X1", "x[1]", "x01"])
def test_a_variable_never_becomes_two_by_its_spelling(spelling):
    parts = [sigma3.parse(text)[0] for text in (spelling, "y | z", f"~{spelling} & y")]
    for first, second, third in itertools.permutations(parts):
        with pytest.raises(sigma3.InputError, match="one variable or two"):
            first & second & third


@pytest.mark.parametrize(
    "call",
    [
        lambda: sigma3.read(5),
        lambda: sigma3.read([None]),
        lambda: sigma3.read(b"x1"),
        lambda: sigma3.read("a\0b"),
        lambda: sigma3.parse(5),
        lambda: sigma3.parse("x1", format=5),
        lambda: sigma3.parse("x1", complement="no"),
        lambda: sigma3.parse("x1", ignore_counts="no"),
    ],
)
def test_the_readers_check_their_arguments(call):
    with pytest.raises(sigma3.InputError):
        call()


def test_a_report_is_only_of_the_circuit_that_was_checked(tmp_path):
    circuit = sigma3.parse("x1 & x2 | x1 & x3 | x2 & x3")
    for other in (circuit[1:], circuit.permute("(1 2)")):
        with pytest.raises(sigma3.InputError, match="not of this circuit"):
            sigma3.write_report(sigma3.check(circuit), tmp_path / "x.md", circuit=other)
    assert not list(tmp_path.iterdir())
