import math
import re
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations, product
from types import SimpleNamespace

import pytest

from sigma3.analysis.bounds.weighted import Argument, Configuration, ShortTable, VariableClass
from sigma3.circuits.kind import kind_for
from sigma3.common.errors import InputError
from sigma3.reports.documents import _report_proof
from sigma3.reports.pictures.configurations import layout
from sigma3.reports.wording.proof import Prices, _cases, _symmetries

TRIPLE = ((0, 1, 2),)
HOSTILE = r"sigma3 prove --note '<script>\input{x} $a^{b}$ 100% & #_~ ✓'"


def halving_table(fresh, halves):
    table = {}
    for ones in range(1, fresh + 1, 2):
        coefficient = Fraction(math.comb(fresh, ones), 2 ** (ones - 1))
        table["1" * ones + "H" * (fresh + halves - ones)] = str(coefficient)
    if halves:
        table["H" * (fresh + halves - 1) + "1"] = str(Fraction(halves, 2))
    return table


def halving(k, one_over_a="5/8", b="5/4"):
    def tables(size):
        return [("F" * j + "H" * (size - j), halving_table(j, size - j)) for j in range(size + 1)]

    classes = (VariableClass("F", "1", b, False), VariableClass("H", "1/2", "1", False))
    short = tuple(ShortTable(*each) for size in range(1, k) for each in tables(size))
    clauses = (tuple(range(k)),)
    wide = tuple(Configuration(old, clauses, (), table=table) for old, table in tables(k))
    return Argument(k, one_over_a, classes, short, wide)


def with_a_split():
    """The numbers of width 3 and one tight table. It has a proof's form, but is not a whole one."""
    classes = (
        VariableClass("F", "1", ["0", "1/2"], False),
        VariableClass("D", "4/5", "1", True),
    )
    pair = ((0, 1, 2), (0, 1, 3))
    bow = ((0, 1, 2), (0, 3, 4))
    configurations = (
        Configuration("FFF", TRIPLE, (0, 1, 2), table={"1DD": "3"}),
        Configuration("FFFF", pair, (), symmetries=((0, 1, 3, 2),), table={"1FFF": "1"}),
        Configuration("FFFFF", bow, (), table={"1FFFF": "1"}),
        Configuration("FFF", TRIPLE, (1, 2), split=0),
        Configuration("FFF", TRIPLE, (2,), split=0),
    )
    return Argument(3, ["0", "1/4"], classes, (ShortTable("F", {"1": "1"}),), configurations, 6)


def long_proof():
    proof = halving(4, "3/4", "3/2")
    words = {"".join(letters): "0.001" for letters in product("01FH", repeat=4)}
    large = Configuration("FFFF", ((0, 1, 2, 3),), (), table=words)
    return proof._replace(configurations=proof.configurations + (large,) * 6)


@pytest.fixture
def report(tmp_path):
    def written(argument, suffix, kind=None, command="sigma3 prove"):
        if suffix == ".html":
            pytest.importorskip("jinja2")
        path = tmp_path / f"proof{suffix}"
        kind = kind or kind_for(argument.width)
        _report_proof(SimpleNamespace(_argument=argument, kind=kind, command=command), path)
        return path.read_text(encoding="utf-8")

    return written


def test_the_costs_of_halving_follow_its_formula():
    proof = halving(3)
    x = Fraction(5, 16)
    for j, configuration in enumerate(proof.configurations):
        cost = (1 + x) ** j - (1 - x) ** j + (3 - j) * x
        share = Prices(proof).cost(configuration.classes, configuration.table)
        assert share == cost / Fraction(5, 4) ** j


def test_a_cost_with_a_square_root_is_exact():
    assert Prices(with_a_split()).cost("FFF", {"1DD": "3"}) == 1


def test_twins_agree_in_clauses_class_and_closedness():
    configuration = Configuration("FFFFHFF", ((0, 1, 2, 3, 4), (0, 5, 6)), (3,))
    assert _symmetries(configuration) == ["Twins {1,2} {5,6}."]


def test_a_split_names_the_earliest_configuration_in_each_case():
    closed, further = _cases(with_a_split(), 3, 0)
    assert closed.endswith("configuration 0.") and further.endswith("one of 2.")
    closed, further = _cases(with_a_split(), 4, 0)
    assert closed.endswith("configuration 3.") and re.findall(r"\d+", further) == ["1", "2"]


def test_a_case_without_an_earlier_configuration_is_left_to_the_checker(report):
    proof = with_a_split()
    proof = proof._replace(configurations=proof.configurations[1:4])
    assert "The checker lists the cases" in report(proof, ".tex")


@pytest.mark.parametrize(
    "clauses", [TRIPLE, ((0, 3, 4), (1, 3, 4), (2, 3, 4)), (tuple(range(16)),), ((0,),)]
)
def test_discs_lie_apart_and_inside_their_drawing(clauses):
    places = layout(len(set().union(*clauses)), clauses)
    assert all(abs(p - q) > 2 for p, q in combinations(places.variables, 2))
    for point in places.variables:
        assert 1 < point.real < places.corner.real - 1
        assert 1 < point.imag < places.corner.imag - 1


@pytest.mark.parametrize("suffix", [".html", ".tex"])
def test_a_report_has_the_theorem_the_tables_and_the_splits(report, suffix):
    text = report(with_a_split(), suffix)
    for part in ("1.277886", "credit belongs to them", "1DD", "cost exactly 1", "(2,3)", "Deaths"):
        assert part in text
    assert "it contains configuration 3" in text
    assert len(re.findall(r"<svg|\\begin\{tikzpicture", text)) == 6  # One is the legend's.


def test_a_proof_without_dead_classes_allows_negative_literals(report):
    text = report(halving(3), ".tex", kind_for(3, negatives=2))
    assert "For 5-CNFs (at most 3 positive and 2 negative literals a clause)" in text
    assert "$a = 8/5$ and $B = 5/4$" in text
    assert "1.264911" in text
    assert "weaker than theirs" in text
    assert "Deaths" not in text


def test_a_wider_proof_claims_no_priority(report):
    text = report(halving(4, "3/4", "3/2"), ".tex")
    assert "we know of none" in text
    assert not re.search(r"\b(new|first)\b", text)


def test_a_small_product_of_a_and_b_takes_the_middle_slice(report):
    assert "With $u = t$" in report(halving(3, "2/3"), ".tex")


def test_a_page_has_all_of_a_long_proof_and_print_says_what_it_lacks(report):
    page = report(long_proof(), ".html")
    assert page.count("0.001 [") == 6 * 4**4
    assert page.count("<details><summary>The table") == 6
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r'id="(.*?)"', page))
    assert "shows 5 of its 11 entries" in report(long_proof(), ".tex")
    assert "Left out" not in report(halving(3), ".tex")


def test_a_command_stays_text(report):
    page = report(halving(3), ".html", command=HOSTILE)
    assert "<script" not in page
    assert r"&lt;script&gt;\input{x} $a^{b}$" in page
    assert r"\input" not in report(halving(3), ".tex", command=HOSTILE)


def test_other_formats_and_kinds_are_refused(report, tmp_path):
    with pytest.raises(InputError, match=r"ends in \.html or \.tex"):
        report(halving(3), ".csv")
    with pytest.raises(InputError, match="does not hold for 4-CNFs"):
        report(with_a_split(), ".tex", kind_for(4))
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_sets_the_article_within_its_margins(report, tmp_path):
    if subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode:
        pytest.skip("needs TikZ")
    report(with_a_split(), ".tex", command=f"{HOSTILE} {'x' * 120}")
    line = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "proof.tex"]
    run = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout
    assert "Overfull" not in run.stdout
