"""Titles, notes, fences and floats around a circuit, in every format."""

import re

import pytest

import sigma3

CLEAN = {
    "dimacs": "p cnf 3 2\n1 2 0\n2 3 0\n",
    "bare dimacs": "1 -2 0\n2 3 0\n",
    "json": '{"n": 3, "cnfs": [[[1, 2], [2, 3]]]}\n',
    "lists": "[[1, 2], [2, 3]]\n",
    "formula": "(x1 | x2) & (x2 | x3)\n",
    "names": "alice & bob\ncarol & (alice | bob)\n",
    "pace": "p hs 4 2\n1 2\n2 3\n",
    "sized": "5 2\n1 2 3\n2 3 4\n",
    "table": "source,target\n1,2\n2,3\n",
    "named table": "source,target\nann,bob\nbob,eve\n",
    "edges": "1 2\n2 3\n3 4\n",
    "bench": "INPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = OR(a, b)\n",
    "blif": ".model m\n.inputs a b\n.outputs f\n.names a b f\n11 1\n.end\n",
    "pla": ".i 2\n.o 1\n11 1\n.e\n",
}
TITLES = [
    "Majority of three variables\n",
    "My graph\n\n",
    "Results, 21 December 2026\nExported from a spreadsheet\n\n",
    '"Table 1: the edges",,\n,,\n',
    "Example (from the paper):\n\n",
    "**A bold title**\n=====\n",
    "The vote of alice, bob and carol\n\n",
]


@pytest.mark.parametrize("name", CLEAN)
def test_a_title_is_ignored_with_a_warning(name):
    for title in TITLES:
        circuit = sigma3.parse(title + CLEAN[name])
        assert circuit == sigma3.parse(CLEAN[name]), title
        assert re.match(
            r"<text>:1: .* is (ignored as a title|read as a heading)", circuit.warnings[0]
        ), title


@pytest.mark.parametrize("name", CLEAN)
def test_a_fence_and_a_note_are_set_aside(name):
    clean = sigma3.parse(CLEAN[name])
    for fence in ("```\n{}```", "```text\n{}```\n", "~~~\n{}~~~\n"):
        circuit = sigma3.parse(fence.format(CLEAN[name]))
        assert (circuit, len(circuit.warnings)) == (clean, len(clean.warnings))
    in_a_letter = sigma3.parse(f"Here is x1 & x2:\n\n```\n{CLEAN[name]}```\nIs it right?\n")
    assert in_a_letter == clean and "outside the block" in in_a_letter.warnings[0]
    assert sigma3.parse(f"{CLEAN[name]}\nSource: my own notes\n") == clean


@pytest.mark.parametrize("name", ["dimacs", "json", "lists", "pace", "table", "edges"])
@pytest.mark.parametrize("spelling", ["{}.0", "{:.2f}", "{:.18e}"])
def test_whole_numbers_may_be_written_as_floats(name, spelling):
    floats = re.sub("[0-9]+", lambda match: spelling.format(int(match[0])), CLEAN[name])
    assert sigma3.parse(floats) == sigma3.parse(CLEAN[name])


def test_one_path_in_many_surroundings():
    for text in (
        "Majority of three\np cnf 3 2\n1 2 0\n2 3 0",
        "My graph\n\nsource,target\n1,2\n2,3",
        "```\n(x1 | x2) & (x2 | x3)\n```",
        "`(x1 | x2) & (x2 | x3)`",
        "source,target\n1.0,2.0\n2.0,3.0",
        "Majority, n = 3\np cnf 3 2\n1 2 0\n2 3 0",
    ):
        assert sigma3.count(sigma3.parse(text)) == sigma3.Count(3, 1, 1)
    assert sigma3.parse("v1,v2,v3\n1,2,3.0\n3,4,")[0].clauses == ((1, 2, 3), (3, 4))
    assert sigma3.parse("[[1. 2.]\n [2. 3.]]")[0].clauses == ((1, 2), (2, 3))
    assert sigma3.parse("Fano plane\n1 2 4\n2 3 5\n1 5 6").n == 6
    assert sigma3.parse("~~~x1\n~~~x2 & x3").size == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("source,target\n1.0,2.0\n1.5,3.0", 3, "whole number"),
        ("source,target\n1.000,2", 2, "whole number"),
        ("1 2 5.0\n2 3 1.0", 1, "whole number"),
        ("[(1, 2, 5.0), (2, 3, 4.0)]", 1, "list of lists"),
        ("p cnf 3 2\n1.0 1 2 0\n2.0 -1 3 0", 2, "not a literal"),
        ("a xor b\na & b\na & c\nb & c", 1, "does not start"),
        ("a & b\na & c\nb & c\n\nnot a implies b", 5, "operator is needed"),
        ("-1 0 # first\np cnf 2 1\n1 2 0", 2, "before this first header"),
        ("Node A\tNode B\tEdge weight\n1\t2\t5\n2\t3\t4", 1, "holds no vertices"),
        ("left right\n1 7 8\n2 8 9", 1, "too few columns"),
        ("ann bob\nbob cy\n4", 1, "does not start"),
        ("pcc hs 4 2\n1 2 3\n2 4", 1, "does not start"),
        ("A title here\np cnf 2 1\n1 3 0", 3, "beyond n"),
        ("alice an bob\ncarol & (alice | bob)", 1, "does not start"),
        ("alice and bob carol\ncarol & (alice | bob)", 1, "operator is needed"),
        ("x1 nand x2 implies x3\nx1 & x2", 1, "operator is needed"),
        ("x1 & x2 oops\nx1 & x3", 1, "operator is needed"),
        ("Majority on n = 8\nx1 & x2", 1, "does not start"),
        ("1 2 0\np cnf 2 1\n1 0", 2, "before this first header"),
        ("x1 & x2\nsome words here\nx1 & x3", 2, "operator is needed"),
        ("```\nx1 & x2", 1, "cut off"),
        ("```\nx1\n```\n```\nx2\n```", 4, "second block"),
    ],
)
def test_what_may_be_a_part_of_the_circuit_is_never_dropped(text, line, cause):
    with pytest.raises(sigma3.InputError, match=cause) as refusal:
        sigma3.parse(text)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    "text",
    [
        "from,to,weight\n\n1,2,5\n1,3,5\n2,3,5",
        "from to\n1 0\n2 0\n1 2",
        "from,to\n\n3,2\n1,2\n1,3",
        "node1 node2\n3 2\n1 2\n1 3 # last edge",
    ],
)
def test_a_heading_is_no_title(text):
    assert sigma3.count(sigma3.parse(text)) == sigma3.Count(3, 2, 3)


def test_a_title_that_reads_as_names_gets_a_warning():
    edges = sigma3.parse("My graph\n\nann bob\nbob cy", format="edges")
    formula = sigma3.parse("a & b\na & c\n\nDone")
    assert all("is read as a part" in circuit.warnings[0] for circuit in (edges, formula))
