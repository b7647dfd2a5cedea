import bz2
import gzip
import io
import lzma
import random
import warnings
from collections import Counter

import pytest
from hypothesis import given, strategies as st

import oracle
import sigma3

# One function, x1 x2 | x3 (x1 | ~x4), in each format that can say it.
SAMPLES = {
    "dimacs": "c café\np cnf 4 2\n1 0\n2 0\np cnf 4 2\n3 0\n1 -4 0\n",
    "json": '{"n": 4,\n "cnfs": [[[1], [2]],\n [[3], [1, -4]]]}\n',
    "formula": "# café\nx1 & x2\nx3 & (x1 | -x4)\n",
    "latex": "% café\n$x_1 \\wedge x_{2} \\vee "
    "\\left( x_3 \\land (x_1 \\lor \\neg x_4) \\right)$\n",
    "bench": "# café\nINPUT(x1)\nINPUT(x2)\nINPUT(x3)\nINPUT(x4)\nOUTPUT(f)\nf = NAND(a, b)\n"
    "a = NAND(x1, x2)\nb = NAND(x3, c)\nc = GEQ(x1, x4)\n",
    "blif": "# café\n.model m\n.inputs x1 x2 \\\n x3 x4\n.outputs f\n.names x1 x2 x3 c f\n11-- 1\n"
    "--11 1\n.names x1 x4 c\n01 0\n.end\n",
}
EXPECTED = sigma3.Circuit(4, [[[1], [2]], [[3], [1, -4]]])
OTHERS = {
    "pla": ("# café\n.i 3\n.o 1\n.p 2\n11- 1\n-01 1\n.e\n", [[[1], [2]], [[-2], [3]]]),
    "pace": ("c café\np hs 3 2\n1 2\n2 3\n", [[[1, 2], [2, 3]]]),
    "sized": ("3 1\n1 2 3\n", [[[1, 2, 3]]]),
    "edges": ("# café\n1 2 3\n2 3\n", [[[1, 2, 3], [2, 3]]]),
}
ALL = {name: (text, EXPECTED) for name, text in SAMPLES.items()}
ALL |= {name: (text, sigma3.Circuit(3, cnfs)) for name, (text, cnfs) in OTHERS.items()}

RESAVINGS = {
    "as it is": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "mac roman": lambda text: text.encode("mac_roman"),
    "shift-jis": lambda text: text.replace("café", "回路").encode("shift_jis"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "odd spaces": lambda text: text.replace(" ", "\xa0\u2009").encode(),
    "indented": lambda text: text.replace("\n", " \n\n  ").encode(),
    "upper case": lambda text: text.upper().encode(),
    "typographic": lambda text: text.replace("-", "−").replace('"', "”").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "control-z": lambda text: text.encode() + b"\x1a",
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("name", ALL)
def test_ordinary_resavings_read_alike(name):
    text, expected = ALL[name]
    for how, resave in RESAVINGS.items():
        circuit = sigma3.parse(resave(text))
        assert (circuit, circuit.warnings) == (expected, ()), how


@pytest.mark.parametrize(
    ("text", "n", "cnfs", "warning"),
    [
        ("p cnf 3 2\n1\n2\n0 -3\nc between\n 0\n", 3, [[[1, 2], [-3]]], None),
        ("p cnf 3 1\n1 2 0\n%\n0\n\n", 3, [[[1, 2]]], None),
        ("p cnf 3 1\n1 2 0\n%\n3 0\n", 3, [[[1, 2]]], "follows `%`"),
        ("p cnf 3 1\n1 2 0\n0\n", 3, [[[1, 2]]], "stray 0"),
        ("p cnf 3 2\n1 2 0\n0\n", 3, [[[1, 2], []]], None),
        ("p cnf 3 0\np cnf 3 1\n1 -1 0", 3, [[], [[1, -1]]], None),
        ("p cnf 2 1\n1 0p cnf 2 1\n2 0c next\n\ufeffp cnf 2 0", 2, [[[1]], [[2]], []], None),
        ("p cnf 3 1 c why\n+1 02 0 c because\n", 3, [[[1, 2]]], None),
        ("c p show 1 0\np cnf 2 1\n1 0\n", 2, [[[1]]], "projection"),
        ("p cnf 2 1\nc ind 1 0\n1 0\n", 2, [[[1]]], "projection"),
        ("p cnf 2 1\nc p weight 1 0.3 0\n1 0\n", 2, [[[1]]], "weights"),
        ("p cnf 2 1\nw 1 0.3\n1 0\n", 2, [[[1]]], "weights"),
        ("1 -5 0 2\n3 0\n", 5, [[[1, -5], [2, 3]]], "spans lines"),
        ("1 -2 0\n0\n", 2, [[[1, -2], []]], "is empty"),
        ("5 4\n1 2\n2 3\n", 5, [[[5, 4], [1, 2], [2, 3]]], "read as an edge"),
        ("4 4 2\n2 1\n", 4, [[[4, 4, 2], [2, 1]]], "repeats a vertex"),
        ("1 2 3\u20282 3 4\v1 4\n", 4, [[[1, 2, 3], [2, 3, 4], [1, 4]]], None),
        ("x1x2 + x_2x_3 + ~x₁x₃", 3, [[[1], [2]], [[2], [3]], [[-1], [3]]], None),
        ("ab + bc + ac", 3, [[[1, 3, 2]]], "one variable"),
        ("(a ∨ b) ∧ (ā ∨ c)", 3, [[[1, 2], [-1, 3]]], None),
        ("(𝑥1 ∨ x̄₂) ∧ 𝑥4", 4, [[[1, -2], [4]]], None),
        ("c\na & b", 3, [[[3]], [[1], [2]]], "the line `c`"),
        ("(1 + 2)(3 + 4)", 4, [[[1, 2], [3, 4]]], None),
        (r"\varphi(x) = \bar{x}_1~\vee~x_2", 2, [[[-1, 2]]], None),
        (
            r"\begin{align*}F =~&x_1 \wedge\\[2pt] &x_2,\\ &x_3.\end{align*}",
            3,
            [[[1], [2]], [[3]]],
            None,
        ),
        ("\\begin{array}{c}\n(a \\vee b)\n(c \\vee d)\n\\end{array}", 4, [[[1, 2], [3, 4]]], None),
        ('{"n": 1, "comment": "say “hi”", "cnfs": [[[1]]]}', 1, [[[1]]], None),
        ("1 2 0\n3 4 0\n", 4, [[[1, 2], [3, 4]]], None),
        ("p td 4 2\n1 2\n3 2\n", 4, [[[1, 2], [3, 2]]], None),
        ("4 2\n1 2\n3 2\n", 4, [[[1, 2], [3, 2]]], "read as `n m`"),
        ("1 2\n3 4\n5 6\n", 6, [[[1, 2], [3, 4], [5, 6]]], None),
        ("1,2,7\n3;4;\n{5, 6}, {1, 3}\n", 7, [[[1, 2, 7], [3, 4], [5, 6], [1, 3]]], None),
        ("(x1 ∨ ¬x₂) ∧ x3", 3, [[[1, -2], [3]]], None),
        ("(x1 or not x2) and\n x3\n  or x2", 3, [[[1, -2], [3]], [[2]]], None),
        ("F = (x1 + x2')(x3 + x1);", 3, [[[1, -2], [3, 1]]], None),
        ("~(x1 & x2) & !(x3 | x1)", 3, [[[-1, -2], [-3], [-1]]], None),
        ("(1 | 2) & (-3 | 1)", 3, [[[1, 2], [-3, 1]]], None),
        ("(x1 | x2) | (x3 & x1)", 3, [[[1, 2]], [[3], [1]]], None),
        ("\\overline{x_1} \\vee \\bar x_{12}", 12, [[[-1, -12]]], None),
        ("x1 | x2\nx2 | x3\n", 3, [[[1, 2]], [[2, 3]]], "lines are ORed"),
        ("(x1 | x2) & (x3 | xl)", 4, [[[1, 2], [3, 4]]], "one more variable"),
        ('{"cnfs": [[[2]]], "threshold": 1}', 2, [[[2]]], "'threshold' is ignored"),
        (".i 2\n.o 1\n.type r\n10 0\n.e", 2, [[[-1, 2]]], None),
        (".i 2\n.o 1\n1- 1\n01 -\n.e", 2, [[[1]]], "don't-cares"),
        ("INPUT(x1)\nOUTPUT(f)\nf = vdd\n", 1, [[]], None),
    ],
)
def test_quirks(text, n, cnfs, warning):
    circuit = sigma3.parse(text)
    assert circuit == sigma3.Circuit(n, cnfs, circuit.names)
    assert [warning in found for found in circuit.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("c only\nc this\n", 1, "only comments|nothing but"),
        ("\nDear colleague,\nhere is the circuit.\n", 2, "does not start a circuit"),
        ("to be or not to be", 1, "operator is needed"),
        ("p cnf 3 2\n1 2 0\n", 1, "declares 2 clauses, but 1.*--ignore-counts"),
        ("p cnf 3 1\n1 0\n2 0\n", 1, "declares 1 clauses, but 2"),
        ("p cnf 3 1\n1 0\n0\n2 0\n", 1, "but 3"),
        ("p cnf 3 2\n1 0\n2 3", 3, "no 0 at its end"),
        ("p cnf 3 1\n\n1 4 0\n", 3, "beyond n = 3"),
        ("p cnf 3 1\n1 0\np cnf 4 1\n1 0\n", 3, "same n"),
        ("1 -2 0\np cnf 3 1\n1 0\n", 2, "before this first header"),
        ("p cnf 3 1\n1 2.5 0\n", 2, "not a literal"),
        ("p cnf 3 1\n1 -0\n", 2, "not a literal"),
        ("p cnf 3 1\n1 ² 0\n", 2, "not a literal"),
        ("p cnf 3\n1 0\n", 1, "header reads"),
        ("p cnf 2 1\n% remark\n1 2 0\n", 2, "`%` ends"),
        ("1 -2 0\nc endp cnf 2 1\n1 0\n", 2, "hide a header"),
        ("4 4\n1 2\n2 3\n3 4\n", 1, "declares 4 edges"),
        ("1,2,3\n2,#N/A,4\n", 2, "spreadsheet"),
        ("1,2\ncat,dog\n", 2, "whole number"),
        (b"%%MatrixMarket matrix coordinate\n4 4 2\n", 1, "MatrixMarket"),
        (r"x_1 \vee~x_2", 1, "is a space"),
        (r"\begin{cases}x_1 \vee x_2\end{cases}", 1, "not read"),
        ('# variables: ["a", "b"]\nx0 & x1', 1, "not in this list"),
        ("p cnf 100000000000 1\n1 0\n", 1, "limit"),
        ("p cnf 3 1\n" + "9" * 5000 + " 0\n", 2, "too large"),
        ("p wcnf 2 1 9\n9 1 0\n", 1, "weighted"),
        ("h 1 2 0\n3 -1 0\n", 1, "weighted"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 2, "quantified"),
        ("p gcnf 2 1 1\n{1} 1 0\n", 1, "group CNF"),
        ("p cnf 2 1\nx1 2 0\n", 2, "XOR"),
        ("aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", 1, "AIGER"),
        ("0 1 2\n1 2 3\n", 1, "vertex 0.*--format"),
        ("p hs 3 1\n1 2 0\n", 2, "vertex 0"),
        ("p hs 3 1\n1 4\n", 2, "beyond n = 3"),
        ("9 3\n1 2 3\n4 5 6\n", 1, "declares 3 edges, but 2"),
        ("5 2\n1 2 3\n4 5 6\n", 1, "vertex 6 occurs"),
        ("1 2 3; 4 5 6\n", 1, "mixes separators"),
        ('{"n": 2, "cnfs": [\n[[1]],\n[[2],\n[3]]]}', 4, "CNF 2, clause 2.*beyond"),
        ('{"n": 2, "cnfs": [[[true]]]}', 1, "whole number"),
        ('{"n": 2, "cnfs": [[1, 2]]}', 1, "must be a list"),
        ('{"n": 2,\n"n": 3, "cnfs": []}', 2, "twice"),
        ('{"n": 2, "cnfs": [[[1', 1, "cut off"),
        ('{"cnfs": ' + "[" * 100_000, 1, "nested too deeply"),
        ("(x1 | x2\n& x3", 1, "never closed"),
        ("x1 &\nx2 &", 2, "ends with an operator"),
        ("x1 & (x2 ^ x3)", 1, "not part of a formula"),
        ("x1 & (x2 | (x3 & x4))", 1, "not OR-AND-OR"),
        ("x1 & 1", 1, "constant or a variable"),
        ("a & A", 1, "one variable or two"),
        ("F = a & b\nF | c", 2, "names a formula"),
        ("(" * 20_000 + "x1", 1, "nest deeper"),
        ("INPUT(a)\nOUTPUT(f)\nf = AND(a, g)\ng = NOT(f)\n", 3, "cyclic"),
        ("INPUT(a)\nOUTPUT(f)\nf = DFF(a)\n", 3, "sequential"),
        ("INPUT(a)\nOUTPUT(f)\nf = AND(a, g)\n", 3, "never defined"),
        ("INPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = XOR(a, b)\n", 4, "'f' is a XOR"),
        (
            "INPUT(a)\nOUTPUT(f)\nf = AND(a, g)\ng = OR(a, h)\nh = AND(a, a)\n",
            5,
            "'h'.*not OR-AND-OR",
        ),
        (".model m\n.inputs a\n.outputs f\n.latch a f\n.end\n", 4, "sequential"),
        (".model m\n.inputs a\n.outputs f\n.names a f\n1 1\n", 5, "no `.end`"),
        (".i 2\n.o 2\n.ob f g\n11 10\n", 2, "'f', 'g'.*--output"),
        (".i 2\n.o 1\n.p 2\n11 1\n", 3, "declares 2 cubes"),
        (".i 2\n.o 1\n111 1\n", 3, "a cube has 2"),
        ("p cnf 2 1\n1\0 0\n", 2, "binary"),
    ],
    ids=lambda value: str(value)[:24].replace("\0", ""),
)
def test_refusals_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(sigma3.InputError, match=cause) as refusal:
        sigma3.parse(text)
    assert (refusal.value.file, refusal.value.line) == ("<text>", line)


def test_the_ways_out():
    assert sigma3.parse("p cnf 3 2\n1 0\n", ignore_counts=True).warnings
    assert sigma3.parse("0 1\n1 2\n", format="edges") == sigma3.Circuit(3, [[[1, 2], [2, 3]]])
    assert sigma3.parse("3 1\n1 2 3\n", format="edges").cnfs[0].clauses == ((3, 1), (1, 2, 3))
    assert sigma3.parse("1 2 0\n").n_inferred
    stated = sigma3.parse("1 2 0\n", n=5)
    assert (stated.n, stated.n_inferred) == (5, False)
    with pytest.raises(sigma3.InputError, match="n = 3 here"):
        sigma3.parse("p cnf 3 0\n", n=5)
    table = ".i 1\n.o 2\n.ob 2 g\n1 10\n0 01\n"
    assert sigma3.parse(table, output=2).cnfs[0].clauses == ((1,),)  # The name wins.
    assert sigma3.parse(table, output="g").cnfs[0].clauses == ((-1,),)


def test_files_folders_and_standard_input(tmp_path, monkeypatch):
    for name, variable in (("f10.cnf", 3), ("f2.cnf", 2), ("f1.cnf", 1), (".hidden", 4)):
        (tmp_path / name).write_text(f"p cnf 4 1\n{variable} 0\n")
    assert sigma3.read(tmp_path) == sigma3.Circuit(4, [[[1]], [[2]], [[3]]])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"x4 & x1")))
    assert sigma3.read(tmp_path / "f2.cnf", "-") == sigma3.Circuit(4, [[[2]], [[4], [1]]])
    (tmp_path / "g.cnf").write_text("c five\np cnf 5 0\n")
    with pytest.raises(sigma3.InputError, match=r"g\.cnf:2: n = 5 here"):
        sigma3.read(tmp_path)
    with pytest.raises(sigma3.InputError, match="No such file"):
        sigma3.read(tmp_path / "absent")


def test_one_name_is_one_variable_across_files(tmp_path):
    (tmp_path / "1").write_text("b10 & b9")
    (tmp_path / "2").write_text("a & ~b10")
    assert sigma3.read(tmp_path) == sigma3.Circuit(3, [[[2], [1]], [[3], [-2]]], ["b9", "b10", "a"])
    (tmp_path / "3").write_text("x1 & x2")
    with pytest.raises(sigma3.InputError, match="by number"):
        sigma3.read(tmp_path)


def test_size_and_depth(monkeypatch):
    chain = "".join(f"g{i + 1} = NOT(g{i})\n" for i in range(20_001))
    assert sigma3.parse(f"INPUT(g0)\nOUTPUT(g20001)\n{chain}").cnfs[0].clauses == ((-1,),)
    assert sigma3.parse("~(" * 5000 + "x1" + ")" * 5000).cnfs[0].clauses == ((1,),)
    assert len(sigma3.parse("p cnf 2 200000 \n" + "1 2 0 " * 200_000).cnfs[0].clauses) == 200_000
    packed = gzip.compress(b"p cnf 1 0\n" + b" " * 3_000_000)
    with pytest.raises(sigma3.InputError, match="cut off"):
        sigma3.parse(packed[:-20])
    monkeypatch.setattr("sigma3.circuits.formats.source.MAX_BYTES", 2 << 20)
    with pytest.raises(sigma3.InputError, match="limit of 2 MiB"):
        sigma3.parse(packed)


def test_the_fast_path_of_dimacs_equals_the_slow_one():
    rng = random.Random(1)
    for _ in range(200):
        n = rng.randint(1, 12)
        circuit = sigma3.Circuit(n, [oracle.random_cnf(rng, n) for _ in range(rng.randint(1, 4))])
        text = sigma3.convert(circuit).replace(" 0\n", " 0\nc a remark\n", 2)
        assert sigma3.parse(text) == sigma3.parse(text.replace("p cnf", "p  cnf")) == circuit


def read_or_refuse(data, format=None):
    try:
        circuit = sigma3.parse(data, format=format)
    except sigma3.InputError as error:
        assert error.file and "\n" not in str(error)
        return "refused"
    assert circuit == sigma3.Circuit(circuit.n, oracle.clauses_of(circuit), circuit.names)
    return "read"


@pytest.mark.parametrize("name", ALL)
def test_mutated_files_give_a_circuit_or_an_input_error(name):
    rng, outcomes = random.Random(name), Counter()
    pieces = [text.encode() for text, _ in ALL.values()] + [bytes(range(256)), "٣²−𝟙\x85".encode()]
    for _ in range(600):
        data = bytearray(ALL[name][0].encode())
        for _ in range(rng.randint(1, 3)):
            at, donor = rng.randrange(len(data) + 1), rng.choice(pieces)
            start = rng.randrange(len(donor))
            data[at : at + rng.choice((0, 1, 1, 5))] = donor[
                start : start + rng.choice((0, 1, 1, 6))
            ]
        outcomes[read_or_refuse(bytes(data))] += 1
    assert outcomes["read"] and outcomes["refused"]


@given(st.text(), st.sampled_from([None, *SAMPLES, "pla", "hypergraph"]))
def test_any_text_gives_a_circuit_or_an_input_error(text, format):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read_or_refuse(text, format) in ("read", "refused")
